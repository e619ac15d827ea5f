"""The limits on size. docs/reference/spec.md lists them for users."""

MAX_Q = 1024
MAX_SIZE = 64
MAX_LENGTH_BITS = 48
MAX_DEPTH = 16
MAX_LANES = 64
MAX_HOLD = 256
MAX_MERGED = 1 << 12  # the product of the radices over which lanes may be spread
MAX_PERIOD = 1 << 32
MAX_PULSES = 1 << 16
MAX_SPEC_BYTES = 16 << 20
MAX_SCHEDULE = 1 << 16  # members, with repeats: the core holds one ROM word for each
MAX_CORRELATOR = 1 << 16  # the length of a correlator's code
MAX_SPAN = 1 << 20  # the samples that a filter stores: hold times the length
MAX_TAPS = 1 << 16  # of a filter's matrices
MAX_RESULT_BITS = 53  # of a receiver's values, which a double then holds exactly
MAX_ACCUMULATOR_BITS = 1 << 24  # of all of a receiver's accumulators together
MAX_CONFIGURATION_BITS = 1 << 12  # of a programmable core's matrices
MAX_READ = 1 << 24  # samples from files
MAX_READ_BYTES = 256 << 20
MAX_SAMPLES = 1 << 30  # in one array
