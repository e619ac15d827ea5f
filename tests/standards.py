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


def preamble_80211ad(kind):
    """The single-carrier ("sc") or control preamble as phases mod 4, after the pi/2 rotation."""
    training = {"sc": "a " * 16 + "-a", "control": "b " * 48 + "-b -a"}[kind]
    names = f"{training} -b -a b -a -b a -b -a -b".split()
    chips = [v * (-1 if n[0] == "-" else 1) for n in names for v in GOLAY_80211AD[n[-1], 128]]
    return [(1 - chip + n) % 4 for n, chip in enumerate(chips)]


# SHA-256 of the 3,328 chips of the single-carrier preamble that the public repository
# armaank/IEEE802.11ad publishes, as one byte of phase each.
PUBLISHED_PREAMBLE = "45a3c09d121d50a5f377d504b4e085293984d45b4598b65e0290b02eaab6b646"
