# receiver: a receiver core for a complete complementary code.
#
# Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the
# lowest:
# f = g1(y0) + g2(y0) + g4(y0) + g6(y0) + g7(y0) + g8(y0)
#
# Parameters: q = 2, N = 2, L = 10, lanes = 1, input = "real", input_bits = 3, hold = 2,
# rows = [1, 0], period = 24, count = 4, order = "thue-morse".
# Latency: 7 clocks. receiver.md is the datasheet.
# Made by paraseq. To change it, edit the spec and run: paraseq build receiver.toml -o .
#
# Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs
# that is faster than an enable pin.

from amaranth import Cat, Const, Module, Mux, ResetSignal, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out


class Core(wiring.Component):
    """Its clock and its reset, active high, are those of the `sync` domain."""

    # tdata is valid
    s_axis_tvalid: In(1)
    # tdata is taken if it is valid
    s_axis_tready: Out(1)
    # 1 x real sample, the earliest in the lowest bits
    s_axis_tdata: In(8)
    # tdata is valid
    m_axis_tvalid: Out(1)
    # tdata is taken if it is valid
    m_axis_tready: In(1)
    # 1 x 2 bins, the nearest in the lowest bits
    m_axis_tdata: Out(32)
    # the last bins
    m_axis_tlast: Out(1)

    def elaborate(self, platform):
        m = Module()
        was_reset = Signal(reset_less=True)
        out_free = Signal()
        in_reset = Signal()
        stage1_shift = Signal()
        position = Signal(5)
        in_range = Signal()
        in_step = Signal()
        period_ends = Signal()
        last_bins = Signal()
        next_pulse = Signal()
        clear = Signal()
        col = Signal()
        is_col0 = Signal()
        pulse = Signal(2, reset_less=True)
        pulse_last = Signal(reset_less=True)
        stage1_valid = Signal(reset_less=True)
        stage2_shift = Signal(reset_less=True)
        stage1_in_range = Signal()
        stage1_last_pulse = Signal()
        stage1_last = Signal()
        stage1_in0 = Signal(3, reset_less=True)
        stage1_in2 = Signal(3, reset_less=True)
        stage1_next_valid = Signal()
        stage1_sum0 = Signal(4)
        stage1_sum1 = Signal(4)
        stage2_valid = Signal(reset_less=True)
        stage3_shift = Signal(reset_less=True)
        stage2_in_range = Signal()
        stage2_last_pulse = Signal()
        stage2_last = Signal()
        stage2_in0 = Signal(4, reset_less=True)
        stage2_in1 = Signal(4, reset_less=True)
        stage2_in0_delay0to6_word0 = Signal(4, reset_less=True)
        stage2_in0_delay0to6_word1 = Signal(4, reset_less=True)
        stage2_in0_delay0to6_word2 = Signal(4, reset_less=True)
        stage2_in0_delay0to6_word3 = Signal(4, reset_less=True)
        stage2_in0_delay0to6_word4 = Signal(4, reset_less=True)
        stage2_in0_delay0to6 = Signal(4, reset_less=True)
        stage2_next_valid = Signal()
        stage2_sum0 = Signal(5)
        stage2_sum2 = Signal(5)
        stage3_valid = Signal(reset_less=True)
        stage4_shift = Signal(reset_less=True)
        stage3_in_range = Signal()
        stage3_last_pulse = Signal()
        stage3_last = Signal()
        stage3_in0 = Signal(5, reset_less=True)
        stage3_in2 = Signal(5, reset_less=True)
        stage3_in1_delay2_word0 = Signal(4, reset_less=True)
        stage3_in1_delay2_word1 = Signal(4, reset_less=True)
        stage3_in1_delay2 = Signal(4, reset_less=True)
        stage3_in3_delay8_word0 = Signal(4, reset_less=True)
        stage3_in3_delay8_word1 = Signal(4, reset_less=True)
        stage3_in3_delay8_word2 = Signal(4, reset_less=True)
        stage3_in3_delay8_word3 = Signal(4, reset_less=True)
        stage3_in3_delay8_word4 = Signal(4, reset_less=True)
        stage3_in3_delay8_word5 = Signal(4, reset_less=True)
        stage3_in3_delay8_word6 = Signal(4, reset_less=True)
        stage3_in3_delay8_word7 = Signal(4, reset_less=True)
        stage3_in3_delay8 = Signal(4, reset_less=True)
        stage3_next_valid = Signal()
        stage3_sum0 = Signal(5)
        stage3_sum2 = Signal(5)
        stage4_valid = Signal(reset_less=True)
        stage5_shift = Signal(reset_less=True)
        stage4_in_range = Signal()
        stage4_last_pulse = Signal()
        stage4_last = Signal()
        stage4_in0 = Signal(5, reset_less=True)
        stage4_in2 = Signal(5, reset_less=True)
        stage4_in1_delay4_word0 = Signal(5, reset_less=True)
        stage4_in1_delay4_word1 = Signal(5, reset_less=True)
        stage4_in1_delay4_word2 = Signal(5, reset_less=True)
        stage4_in1_delay4_word3 = Signal(5, reset_less=True)
        stage4_in1_delay4 = Signal(5, reset_less=True)
        stage4_next_valid = Signal()
        stage4_sum0 = Signal(6)
        stage4_sum1 = Signal(6)
        stage5_valid = Signal(reset_less=True)
        stage6_shift = Signal(reset_less=True)
        stage5_in_range = Signal()
        stage5_last_pulse = Signal()
        stage5_last = Signal()
        stage5_in0 = Signal(6, reset_less=True)
        stage5_in1_delay8_word0 = Signal(6, reset_less=True)
        stage5_in1_delay8_word1 = Signal(6, reset_less=True)
        stage5_in1_delay8_word2 = Signal(6, reset_less=True)
        stage5_in1_delay8_word3 = Signal(6, reset_less=True)
        stage5_in1_delay8_word4 = Signal(6, reset_less=True)
        stage5_in1_delay8_word5 = Signal(6, reset_less=True)
        stage5_in1_delay8_word6 = Signal(6, reset_less=True)
        stage5_in1_delay8_word7 = Signal(6, reset_less=True)
        stage5_in1_delay8 = Signal(6, reset_less=True)
        stage5_next_valid = Signal()
        stage5_sum0 = Signal(7)
        stage5_sum2 = Signal(7)
        stage6_valid = Signal(reset_less=True)
        stage7_shift = Signal(reset_less=True)
        stage6_in_range = Signal()
        stage6_last_pulse = Signal()
        stage6_last = Signal()
        stage6_in0 = Signal(7, reset_less=True)
        stage6_in2 = Signal(7, reset_less=True)
        stage6_next_valid = Signal()
        profile_valid = Signal(reset_less=True)
        profile = Signal(20, reset_less=True)
        profile_last = Signal(reset_less=True)
        out_data_held = Signal(20, reset_less=True)
        out_last_held = Signal(reset_less=True)
        holding = Signal(reset_less=True)
        advance = Signal(reset_less=True)
        earlier_sums_word0 = Signal(20, reset_less=True)
        earlier_sums_word1 = Signal(20, reset_less=True)
        earlier_sums_word2 = Signal(20, reset_less=True)
        earlier_sums_word3 = Signal(20, reset_less=True)
        earlier_sums_word4 = Signal(20, reset_less=True)
        earlier_sums = Signal(20, reset_less=True)
        profile_sum0 = Signal(10)
        profile_sum1 = Signal(10)
        out_data = Signal(20)
        out_valid = Signal()

        # Back-pressure.
        m.d.comb += out_free.eq(~out_valid | self.m_axis_tready)
        m.d.comb += in_reset.eq(ResetSignal())
        m.d.comb += stage1_shift.eq((advance & self.s_axis_tvalid) | ResetSignal())
        m.d.sync += was_reset.eq(ResetSignal())

        # Where a sample lies in its burst, and its col.
        m.d.comb += in_step.eq(advance & self.s_axis_tvalid)
        m.d.comb += period_ends.eq(position == 23)
        m.d.comb += last_bins.eq(position == 23)
        m.d.comb += next_pulse.eq(in_step & period_ends)
        m.d.comb += clear.eq(ResetSignal())
        m.d.comb += col.eq(pulse[0] ^ pulse[1])
        m.d.comb += is_col0.eq(~col)
        with m.If(in_step):
            m.d.sync += position.eq(Mux(period_ends, Const(0, 5), (position + 1)[:5]))
            m.d.sync += in_range.eq((position == 17) | (in_range & ~last_bins))

        # The counter of pulses, in slices that one LUT can step.
        with m.If(clear):
            m.d.sync += pulse.eq(0)
            m.d.sync += pulse_last.eq(0)
        with m.Else():
            m.d.sync += pulse.eq(pulse ^ Cat(next_pulse, next_pulse & pulse[0]))
            m.d.sync += pulse_last.eq(
                ((pulse == 2) & next_pulse) | (pulse_last & ~next_pulse)
            )

        # Stage 1 of the filter: registers and delays, then sums.
        m.d.comb += stage1_next_valid.eq(
            (self.s_axis_tvalid & advance) | (stage1_valid & ~advance)
        )
        m.d.comb += stage1_sum0.eq(
            Cat(stage1_in0, stage1_in0[2]) + Cat(stage1_in2, stage1_in2[2])
        )
        m.d.comb += stage1_sum1.eq(
            Cat(stage1_in0, stage1_in0[2]) - Cat(stage1_in2, stage1_in2[2])
        )
        m.d.sync += stage1_valid.eq(stage1_next_valid & (~ResetSignal()))
        m.d.sync += stage2_shift.eq((out_free & stage1_next_valid) | ResetSignal())
        m.d.sync += stage1_in_range.eq(
            (self.s_axis_tvalid & in_range & advance) | (stage1_in_range & ~advance)
        )
        m.d.sync += stage1_last_pulse.eq(
            (self.s_axis_tvalid & pulse_last & advance) | (stage1_last_pulse & ~advance)
        )
        m.d.sync += stage1_last.eq(
            (self.s_axis_tvalid & last_bins & advance) | (stage1_last & ~advance)
        )
        with m.If(stage1_shift):
            m.d.sync += stage1_in0.eq(
                Mux(in_reset, Const(0, 3), Mux(is_col0, self.s_axis_tdata[0:3], Const(0,
                    3)))
            )
            m.d.sync += stage1_in2.eq(
                Mux(in_reset, Const(0, 3), Mux(col, self.s_axis_tdata[0:3], Const(0,
                    3)))
            )

        # Stage 2 of the filter: registers and delays, then sums.
        m.d.comb += stage2_next_valid.eq(
            (stage1_valid & advance) | (stage2_valid & ~advance)
        )
        m.d.comb += stage2_sum0.eq(
            Cat(stage2_in1, stage2_in1[3]) - Cat(stage2_in0_delay0to6,
                stage2_in0_delay0to6[3])
        )
        m.d.comb += stage2_sum2.eq(
            Cat(stage2_in1, stage2_in1[3]) + Cat(stage2_in0_delay0to6,
                stage2_in0_delay0to6[3])
        )
        m.d.sync += stage2_valid.eq(stage2_next_valid & (~ResetSignal()))
        m.d.sync += stage3_shift.eq((out_free & stage2_next_valid) | ResetSignal())
        m.d.sync += stage2_in_range.eq(
            (stage1_valid & stage1_in_range & advance) | (stage2_in_range & ~advance)
        )
        m.d.sync += stage2_last_pulse.eq(
            (stage1_valid & stage1_last_pulse & advance) | (stage2_last_pulse &
                ~advance)
        )
        m.d.sync += stage2_last.eq(
            (stage1_valid & stage1_last & advance) | (stage2_last & ~advance)
        )
        with m.If(stage2_shift):
            m.d.sync += stage2_in0.eq(Mux(was_reset, Const(0, 4), stage1_sum0))
            m.d.sync += stage2_in1.eq(Mux(was_reset, Const(0, 4), stage1_sum1))
            m.d.sync += stage2_in0_delay0to6_word0.eq(
                Mux(was_reset, Const(0, 4), stage2_in0)
            )
            m.d.sync += stage2_in0_delay0to6_word1.eq(
                Mux(was_reset, Const(0, 4), stage2_in0_delay0to6_word0)
            )
            m.d.sync += stage2_in0_delay0to6_word2.eq(
                Mux(was_reset, Const(0, 4), stage2_in0_delay0to6_word1)
            )
            m.d.sync += stage2_in0_delay0to6_word3.eq(
                Mux(was_reset, Const(0, 4), stage2_in0_delay0to6_word2)
            )
            m.d.sync += stage2_in0_delay0to6_word4.eq(
                Mux(was_reset, Const(0, 4), stage2_in0_delay0to6_word3)
            )
            m.d.sync += stage2_in0_delay0to6.eq(
                Mux(was_reset, Const(0, 4), stage2_in0_delay0to6_word4)
            )

        # Stage 3 of the filter: registers and delays, then sums.
        m.d.comb += stage3_next_valid.eq(
            (stage2_valid & advance) | (stage3_valid & ~advance)
        )
        m.d.comb += stage3_sum0.eq(
            stage3_in0 - Cat(stage3_in1_delay2, stage3_in1_delay2[3])
        )
        m.d.comb += stage3_sum2.eq(
            stage3_in0 - Cat(stage3_in3_delay8, stage3_in3_delay8[3])
        )
        m.d.sync += stage3_valid.eq(stage3_next_valid & (~ResetSignal()))
        m.d.sync += stage4_shift.eq((out_free & stage3_next_valid) | ResetSignal())
        m.d.sync += stage3_in_range.eq(
            (stage2_valid & stage2_in_range & advance) | (stage3_in_range & ~advance)
        )
        m.d.sync += stage3_last_pulse.eq(
            (stage2_valid & stage2_last_pulse & advance) | (stage3_last_pulse &
                ~advance)
        )
        m.d.sync += stage3_last.eq(
            (stage2_valid & stage2_last & advance) | (stage3_last & ~advance)
        )
        with m.If(stage3_shift):
            m.d.sync += stage3_in0.eq(Mux(was_reset, Const(0, 5), stage2_sum0))
            m.d.sync += stage3_in2.eq(Mux(was_reset, Const(0, 5), stage2_sum2))
            m.d.sync += stage3_in1_delay2_word0.eq(
                Mux(was_reset, Const(0, 4), stage2_in1)
            )
            m.d.sync += stage3_in1_delay2_word1.eq(
                Mux(was_reset, Const(0, 4), stage3_in1_delay2_word0)
            )
            m.d.sync += stage3_in1_delay2.eq(
                Mux(was_reset, Const(0, 4), stage3_in1_delay2_word1)
            )
            m.d.sync += stage3_in3_delay8_word0.eq(
                Mux(was_reset, Const(0, 4), stage2_in0)
            )
            m.d.sync += stage3_in3_delay8_word1.eq(
                Mux(was_reset, Const(0, 4), stage3_in3_delay8_word0)
            )
            m.d.sync += stage3_in3_delay8_word2.eq(
                Mux(was_reset, Const(0, 4), stage3_in3_delay8_word1)
            )
            m.d.sync += stage3_in3_delay8_word3.eq(
                Mux(was_reset, Const(0, 4), stage3_in3_delay8_word2)
            )
            m.d.sync += stage3_in3_delay8_word4.eq(
                Mux(was_reset, Const(0, 4), stage3_in3_delay8_word3)
            )
            m.d.sync += stage3_in3_delay8_word5.eq(
                Mux(was_reset, Const(0, 4), stage3_in3_delay8_word4)
            )
            m.d.sync += stage3_in3_delay8_word6.eq(
                Mux(was_reset, Const(0, 4), stage3_in3_delay8_word5)
            )
            m.d.sync += stage3_in3_delay8_word7.eq(
                Mux(was_reset, Const(0, 4), stage3_in3_delay8_word6)
            )
            m.d.sync += stage3_in3_delay8.eq(
                Mux(was_reset, Const(0, 4), stage3_in3_delay8_word7)
            )

        # Stage 4 of the filter: registers and delays, then sums.
        m.d.comb += stage4_next_valid.eq(
            (stage3_valid & advance) | (stage4_valid & ~advance)
        )
        m.d.comb += stage4_sum0.eq(
            Cat(stage4_in0, stage4_in0[4]) - Cat(stage4_in1_delay4,
                stage4_in1_delay4[4])
        )
        m.d.comb += stage4_sum1.eq(
            Cat(stage4_in2, stage4_in2[4]) + Cat(stage4_in1_delay4,
                stage4_in1_delay4[4])
        )
        m.d.sync += stage4_valid.eq(stage4_next_valid & (~ResetSignal()))
        m.d.sync += stage5_shift.eq((out_free & stage4_next_valid) | ResetSignal())
        m.d.sync += stage4_in_range.eq(
            (stage3_valid & stage3_in_range & advance) | (stage4_in_range & ~advance)
        )
        m.d.sync += stage4_last_pulse.eq(
            (stage3_valid & stage3_last_pulse & advance) | (stage4_last_pulse &
                ~advance)
        )
        m.d.sync += stage4_last.eq(
            (stage3_valid & stage3_last & advance) | (stage4_last & ~advance)
        )
        with m.If(stage4_shift):
            m.d.sync += stage4_in0.eq(Mux(was_reset, Const(0, 5), stage3_sum0))
            m.d.sync += stage4_in2.eq(Mux(was_reset, Const(0, 5), stage3_sum2))
            m.d.sync += stage4_in1_delay4_word0.eq(
                Mux(was_reset, Const(0, 5), stage3_in2)
            )
            m.d.sync += stage4_in1_delay4_word1.eq(
                Mux(was_reset, Const(0, 5), stage4_in1_delay4_word0)
            )
            m.d.sync += stage4_in1_delay4_word2.eq(
                Mux(was_reset, Const(0, 5), stage4_in1_delay4_word1)
            )
            m.d.sync += stage4_in1_delay4_word3.eq(
                Mux(was_reset, Const(0, 5), stage4_in1_delay4_word2)
            )
            m.d.sync += stage4_in1_delay4.eq(
                Mux(was_reset, Const(0, 5), stage4_in1_delay4_word3)
            )

        # Stage 5 of the filter: registers and delays, then sums.
        m.d.comb += stage5_next_valid.eq(
            (stage4_valid & advance) | (stage5_valid & ~advance)
        )
        m.d.comb += stage5_sum0.eq(
            Cat(stage5_in0, stage5_in0[5]) - Cat(stage5_in1_delay8,
                stage5_in1_delay8[5])
        )
        m.d.comb += stage5_sum2.eq(
            Cat(stage5_in0, stage5_in0[5]) + Cat(stage5_in1_delay8,
                stage5_in1_delay8[5])
        )
        m.d.sync += stage5_valid.eq(stage5_next_valid & (~ResetSignal()))
        m.d.sync += stage6_shift.eq((out_free & stage5_next_valid) | ResetSignal())
        m.d.sync += stage5_in_range.eq(
            (stage4_valid & stage4_in_range & advance) | (stage5_in_range & ~advance)
        )
        m.d.sync += stage5_last_pulse.eq(
            (stage4_valid & stage4_last_pulse & advance) | (stage5_last_pulse &
                ~advance)
        )
        m.d.sync += stage5_last.eq(
            (stage4_valid & stage4_last & advance) | (stage5_last & ~advance)
        )
        with m.If(stage5_shift):
            m.d.sync += stage5_in0.eq(Mux(was_reset, Const(0, 6), stage4_sum0))
            m.d.sync += stage5_in1_delay8_word0.eq(
                Mux(was_reset, Const(0, 6), stage4_sum1)
            )
            m.d.sync += stage5_in1_delay8_word1.eq(
                Mux(was_reset, Const(0, 6), stage5_in1_delay8_word0)
            )
            m.d.sync += stage5_in1_delay8_word2.eq(
                Mux(was_reset, Const(0, 6), stage5_in1_delay8_word1)
            )
            m.d.sync += stage5_in1_delay8_word3.eq(
                Mux(was_reset, Const(0, 6), stage5_in1_delay8_word2)
            )
            m.d.sync += stage5_in1_delay8_word4.eq(
                Mux(was_reset, Const(0, 6), stage5_in1_delay8_word3)
            )
            m.d.sync += stage5_in1_delay8_word5.eq(
                Mux(was_reset, Const(0, 6), stage5_in1_delay8_word4)
            )
            m.d.sync += stage5_in1_delay8_word6.eq(
                Mux(was_reset, Const(0, 6), stage5_in1_delay8_word5)
            )
            m.d.sync += stage5_in1_delay8_word7.eq(
                Mux(was_reset, Const(0, 6), stage5_in1_delay8_word6)
            )
            m.d.sync += stage5_in1_delay8.eq(
                Mux(was_reset, Const(0, 6), stage5_in1_delay8_word7)
            )

        # Stage 6 of the filter: the results' registers.
        m.d.comb += stage6_next_valid.eq(
            (stage5_valid & advance) | (stage6_valid & ~advance)
        )
        m.d.sync += stage6_valid.eq(stage6_next_valid & (~ResetSignal()))
        m.d.sync += stage7_shift.eq((out_free & stage6_next_valid) | ResetSignal())
        m.d.sync += stage6_in_range.eq(
            (stage5_valid & stage5_in_range & advance) | (stage6_in_range & ~advance)
        )
        m.d.sync += stage6_last_pulse.eq(
            (stage5_valid & stage5_last_pulse & advance) | (stage6_last_pulse &
                ~advance)
        )
        m.d.sync += stage6_last.eq(
            (stage5_valid & stage5_last & advance) | (stage6_last & ~advance)
        )
        with m.If(stage6_shift):
            m.d.sync += stage6_in0.eq(Mux(was_reset, Const(0, 7), stage5_sum0))
            m.d.sync += stage6_in2.eq(Mux(was_reset, Const(0, 7), stage5_sum2))

        # The accumulator: a sum for each bin and row.
        m.d.comb += profile_sum0.eq(
            earlier_sums[0:10] + Cat(stage6_in0, stage6_in0[6].replicate(3))
        )
        m.d.comb += profile_sum1.eq(
            earlier_sums[10:20] + Cat(stage6_in2, stage6_in2[6].replicate(3))
        )
        m.d.comb += out_data.eq(Mux(holding, out_data_held, profile))
        m.d.comb += out_valid.eq(profile_valid | holding)
        m.d.sync += profile_valid.eq(
            ((stage6_valid & stage6_in_range & stage6_last_pulse & advance) |
                (profile_valid & ~advance)) & (~ResetSignal())
        )
        m.d.sync += holding.eq(
            (profile_valid | holding) & ~self.m_axis_tready & (~ResetSignal())
        )
        m.d.sync += advance.eq(
            self.m_axis_tready | ~(profile_valid | holding) | ResetSignal()
        )
        with m.If(advance):
            m.d.sync += profile.eq(Cat(profile_sum0, profile_sum1))
            m.d.sync += profile_last.eq(stage6_last)
            m.d.sync += out_data_held.eq(profile)
            m.d.sync += out_last_held.eq(profile_last)
        with m.If((stage7_shift & stage6_in_range) | was_reset):
            m.d.sync += earlier_sums_word0.eq(
                Mux(was_reset, Const(0, 20), Mux(stage6_last_pulse, Const(0, 20),
                    Cat(profile_sum0, profile_sum1)))
            )
            m.d.sync += earlier_sums_word1.eq(
                Mux(was_reset, Const(0, 20), earlier_sums_word0)
            )
            m.d.sync += earlier_sums_word2.eq(
                Mux(was_reset, Const(0, 20), earlier_sums_word1)
            )
            m.d.sync += earlier_sums_word3.eq(
                Mux(was_reset, Const(0, 20), earlier_sums_word2)
            )
            m.d.sync += earlier_sums_word4.eq(
                Mux(was_reset, Const(0, 20), earlier_sums_word3)
            )
            m.d.sync += earlier_sums.eq(
                Mux(was_reset, Const(0, 20), earlier_sums_word4)
            )

        # The outputs.
        m.d.comb += self.s_axis_tready.eq(advance)
        m.d.comb += self.m_axis_tvalid.eq(out_valid)
        m.d.comb += self.m_axis_tdata.eq(
            Cat(out_data[0:10], out_data[9].replicate(6), out_data[10:20],
                out_data[19].replicate(6))
        )
        m.d.comb += self.m_axis_tlast.eq(Mux(holding, out_last_held, profile_last))
        return m
