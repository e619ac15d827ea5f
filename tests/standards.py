"""Values that standards fix."""

# IEEE 802.11ad's Golay sequences, first chip first: each bit is a chip, with 1 for -1.
# Restated from the tables in the public repository ucb-cyarp/cyclopsbb-pub.
_BITS = {
    ("a", 32): 0x05C636F5,
    ("b", 32): 0xFA3936F5,
    ("a", 64): 0xD727D7D8D7272827,
    ("b", 64): 0x28D82827D7272827,
    ("a", 128): 0x3FA630A9C05930A93FA630A93FA6CF56,
    ("b", 128): 0xC059CF563FA6CF563FA630A93FA6CF56,
}
GOLAY_80211AD = {
    (name, length): [-1 if bit == "1" else 1 for bit in f"{bits:0{length}b}"]
    for (name, length), bits in _BITS.items()
}

# The delays and weights from which the standard derives them.
RECURSION_80211AD = {
    32: ([1, 4, 8, 2, 16], [-1, 1, -1, 1, -1]),
    64: ([2, 1, 4, 8, 16, 32], [1, 1, -1, -1, 1, -1]),
    128: ([1, 8, 2, 4, 16, 32, 64], [-1, -1, -1, -1, 1, -1, -1]),
}
