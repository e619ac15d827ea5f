"""What the well-known functions and methods of Python and numpy do to their arguments."""


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Methods that change their object. Those of torch, which end in `_`, do too.
CHANGING_METHODS = _names("""
    append appendleft byteswap clear extend extendleft fill frombytes fromlist insert itemset
    partition pop popitem popleft put remove resize reverse rotate setdefault setfield sort update
    __delitem__ __iadd__ __imul__ __isub__ __setitem__ __ixor__ __itruediv__
""")
# Functions that change their first argument.
CHANGING_FUNCTIONS = _names("""
    at copyto delitem fill_diagonal heapify heappop heappush heapreplace iadd iand iconcat
    ifloordiv ilshift imod imul insort insort_left insort_right ior ipow irshift isub itruediv ixor
    memmove memset place put put_along_axis putmask readinto recv_into setitem shuffle
""")
_UNARY = _names("""
    abs absolute ceil conj conjugate cos exp floor invert logical_not negative positive reciprocal
    rint sign sin sqrt square bitwise_not
""")
_BINARY = _names("""
    add bitwise_and bitwise_or bitwise_xor copysign divide dot floor_divide left_shift
    logical_and logical_or logical_xor matmul maximum minimum mod multiply power remainder
    right_shift subtract true_divide
""")
# The place of the argument that a function of numpy puts its result in.
OUTPUT_PLACES = dict.fromkeys(_UNARY, 1) | dict.fromkeys([*_BINARY, "around", "round"], 2)
OUTPUT_PLACES |= dict.fromkeys(["clip", "cumprod", "cumsum", "take"], 3)
# Functions, methods and attributes that give a view of an array, and a copy of a list.
VIEWS = _names("""
    T array_split as_strided as_tensor asanyarray asarray ascontiguousarray asfortranarray asmatrix
    atleast_1d atleast_2d atleast_3d base broadcast_to cast conj conjugate ctypes data data_as
    diagonal expand_dims flat flip fliplr flipud from_numpy frombuffer hsplit imag moveaxis mT
    nan_to_num numpy ravel real require reshape rollaxis rot90 sliding_window_view split squeeze
    swapaxes transpose trim_zeros view vsplit Series DataFrame
""")
# Those of them whose result has more axes than their argument, or may have.
SPLITS = _names("""
    array_split as_strided atleast_2d atleast_3d expand_dims hsplit reshape sliding_window_view
    split vsplit
""")
# Functions and methods that give a new container of the same entries.
COPIES = _names("""
    chain copy cycle deque dict filter frozenset islice iter list reversed sample set sorted tuple
    values OrderedDict
""")
# Those that give tuples of the entries, and those that give one entry.
TUPLES = _names("combinations enumerate items pairwise permutations product zip zip_longest")
ENTRIES = _names("choice from_iterable get getitem max min next pop popleft setdefault __getitem__")
# Others that are known to leave their arguments alone.
_READERS = _names("""
    all allclose any append argmax array array_equal astype bool bytes complex concatenate convolve
    correlate count deepcopy fft float format hstack ifft index int isinstance join kron len map
    mean plot print range repeat repr roll stack stem str sum tile tolist type vstack where
""")
KNOWN = _READERS | VIEWS | COPIES | TUPLES | ENTRIES | frozenset(OUTPUT_PLACES)
