"""Places in names, parsed as a chain of divisions: 浙江省|杭州市|西湖区|文三路."""

from webon.names.divisions.chain import division_named, place_chain, spell_place
from webon.names.divisions.division import Division, Level
from webon.names.divisions.spelling import pinyin_words

__all__ = ["Division", "Level", "division_named", "pinyin_words", "place_chain", "spell_place"]
