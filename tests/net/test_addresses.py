"""The address rule on values alone: nothing here resolves a name or opens a socket."""

import pytest

from webon.net.addresses import endpoint_of, is_public, may_connect
from webon.net.failures import NoPageError
from webon.net.page_transport import as_sent

NOT_PUBLIC = """127.0.0.1 127.8.9.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.169.254 100.100.100.200
198.18.0.1 192.0.0.192 168.63.129.16 224.0.0.1 255.255.255.255 :: ::1 fe80::1%eth0 fd00:ec2::254 fec0::1
ff0e::1 ::ffff:127.0.0.1 ::10.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:a00:1:: 2001::1 localhost"""


@pytest.mark.parametrize("address", NOT_PUBLIC.split())
def test_not_public(address):
    assert not is_public(address)


@pytest.mark.parametrize("address", ["93.184.216.34", "2606:2800::1", "::ffff:8.8.8.8", "64:ff9b::8.8.8.8"])
def test_public(address):
    assert is_public(address)


def test_a_private_address_needs_the_backends_own_host_and_port():
    own = endpoint_of("http://user:secret@Search.lan/search")
    assert may_connect(("search.lan", 80), ["10.0.0.1"], own)
    assert not may_connect(("search.lan", 443), ["10.0.0.1"], own)
    assert not may_connect(("other.lan", 80), ["10.0.0.1"], own)
    assert not may_connect(("search.lan", 80), ["10.0.0.1"], None)


def test_every_address_of_a_host_must_be_public():
    assert may_connect(("example.org", 80), ["93.184.216.34"], None)
    assert not may_connect(("example.org", 80), ["93.184.216.34", "10.0.0.1"], None)


@pytest.mark.parametrize(
    "url",
    ["", "file:///a", "ftp://a.test/", "http://", "http://[", "http://a.test:99999/", "http://me:pw@a.test/"],
)
def test_urls_that_are_never_asked_for(url):
    with pytest.raises(NoPageError):
        as_sent(url)


def test_the_rules_see_the_url_that_is_sent():
    assert as_sent("HTTP://A.test/x/../简#top") == "http://a.test/%E7%AE%80"
    assert as_sent("../b", "https://a.test/x/y/z") == "https://a.test/x/b"
