"""Training pages made from training pairs, in the layouts that the real pages hold too few of."""
