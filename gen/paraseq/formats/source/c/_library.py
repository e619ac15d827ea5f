"""What the well-known functions of C and C++ do to their arguments."""

import re
from collections.abc import Collection


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


CASTS = ("static_cast", "const_cast", "reinterpret_cast", "dynamic_cast", "bit_cast")
# Functions that give references to their arguments, and those that give a struct of them.
REFERRING = _names("addressof forward_as_tuple ref tie")
HOLDING = _names("bind make_pair make_shared make_tuple make_unique")
ENTRY_METHODS = _names("at back front top")
CHANGING_METHODS = _names("""
    append assign clear emplace emplace_back emplace_front erase fill flip insert pop_back
    pop_front push_back push_front remove replace reset resize reverse set sort swap
""")
# Methods and functions that give a pointer into a container, or into their first argument.
POINTING_METHODS = _names("begin data end get first last rbegin rend subspan")
POINTING = _names("""
    back_inserter begin data end find find_if front_inserter inserter launder lower_bound
    make_reverse_iterator max_element memchr min_element next prev rbegin rend span strchr
    subrange upper_bound all drop take counted reverse
""")
# Functions that leave their arguments alone.
READERS = POINTING | _names("""
    abs accumulate assert cbegin cend count distance equal fprintf fwrite inner_product memcmp
    pgm_read_byte pgm_read_word print printf println size static_assert strlen for_each
""")
# Functions that write to their first, their third or their second argument.
_WRITE_FIRST = _names("""
    bzero explicit_bzero fgets fill fill_n fread generate generate_n inplace_merge iota make_heap
    memcpy memcpy_P memcpy_s memmove memmove_s memset memset_s next_permutation nth_element
    partial_sort partition pop_heap prev_permutation push_heap qsort qsort_r random_shuffle remove
    remove_if replace replace_if reverse rotate shift_left shift_right shuffle snprintf sort
    sort_heap sprintf stable_partition stable_sort strcat strcpy strncat strncpy unique exchange
    erase erase_if bitSet bitClear bitWrite bitToggle getrandom
""")
_WRITE_THIRD = _names("""
    adjacent_difference copy copy_backward copy_if copy_n exclusive_scan inclusive_scan move
    move_backward partial_sum remove_copy replace_copy reverse_copy uninitialized_copy unique_copy
""")
_WRITE_SECOND = _names("bcopy pread read recv recvfrom")


def changed_arguments(name: str, count: int, is_method: bool) -> Collection[int]:
    """Return the places of the arguments that a call with `count` of them writes to."""
    name = name.removeprefix("__builtin_")
    if is_method:
        return [0] if name in ("read", "readBytes", "getline") else []
    if name in _WRITE_FIRST:
        return [0]
    if name in _WRITE_SECOND:
        return [1]
    if name in _WRITE_THIRD:  # with two arguments, it takes a range
        return [min(count - 1, 2)] if count > 1 else []
    if name == "transform":  # it ends in its destination and a function
        return [count - 2]
    if name in ("rotate_copy", "merge"):
        return [count - 1]
    if name in ("swap", "iter_swap", "swap_ranges"):
        return range(count)
    if name in ("scanf", "sscanf", "fscanf"):
        return range(1 if name == "scanf" else 2, count)
    # The vector functions of CMSIS-DSP end in their destination and a length.
    if re.match("arm_(negate|scale|copy|fill|add|sub|mult|offset|shift|abs)_", name):
        return [count - 2]
    return []
