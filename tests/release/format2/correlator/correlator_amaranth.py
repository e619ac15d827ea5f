# correlator: a correlator core for a complete complementary code.
#
# Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the
# lowest:
# f = 2*x0*x1 + 2*x1*x2 + x0 + 3*x2
#
# Parameters: q = 4, N = 2, L = 8, lanes = 1, row = 0, input = "real", input_bits = 4,
# scaling = "full", hold = 1.
# Latency: 4 clocks. correlator.md is the datasheet.
# Made by paraseq. To change it, edit the spec and run: paraseq build correlator.toml -o
# .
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
    # travels with its beat
    s_axis_tlast: In(1)
    # tdata is valid
    m_axis_tvalid: Out(1)
    # tdata is taken if it is valid
    m_axis_tready: In(1)
    # 1 x 2 correlations, col 0 in the lowest bits
    m_axis_tdata: Out(32)
    # travels with its beat
    m_axis_tlast: Out(1)

    def elaborate(self, platform):
        m = Module()
        was_reset = Signal(reset_less=True)
        out_free = Signal()
        in_reset = Signal()
        stage1_shift = Signal()
        stage1_valid = Signal(reset_less=True)
        stage2_shift = Signal(reset_less=True)
        stage1_last = Signal()
        stage1_in0 = Signal(4, reset_less=True)
        stage1_in0_delay0to1 = Signal(4, reset_less=True)
        stage1_next_valid = Signal()
        stage2_valid = Signal(reset_less=True)
        stage3_shift = Signal(reset_less=True)
        stage2_last = Signal()
        stage2_in0 = Signal(4, reset_less=True)
        stage2_in1 = Signal(4, reset_less=True)
        stage2_in0_delay0to2_word0 = Signal(4, reset_less=True)
        stage2_in0_delay0to2 = Signal(4, reset_less=True)
        stage2_in1_delay0to2_word0 = Signal(4, reset_less=True)
        stage2_in1_delay0to2 = Signal(4, reset_less=True)
        stage2_next_valid = Signal()
        stage2_sum0 = Signal(5)
        stage2_sum1 = Signal(5)
        stage2_sum2 = Signal(5)
        stage2_sum3 = Signal(5)
        stage3_valid = Signal(reset_less=True)
        stage4_shift = Signal(reset_less=True)
        stage3_last = Signal()
        stage3_in2 = Signal(5, reset_less=True)
        stage3_in3 = Signal(5, reset_less=True)
        stage3_in0_delay4_word0 = Signal(5, reset_less=True)
        stage3_in0_delay4_word1 = Signal(5, reset_less=True)
        stage3_in0_delay4_word2 = Signal(5, reset_less=True)
        stage3_in0_delay4_word3 = Signal(5, reset_less=True)
        stage3_in0_delay4 = Signal(5, reset_less=True)
        stage3_in1_delay4_word0 = Signal(5, reset_less=True)
        stage3_in1_delay4_word1 = Signal(5, reset_less=True)
        stage3_in1_delay4_word2 = Signal(5, reset_less=True)
        stage3_in1_delay4_word3 = Signal(5, reset_less=True)
        stage3_in1_delay4 = Signal(5, reset_less=True)
        stage3_next_valid = Signal()
        stage3_sum0 = Signal(6)
        stage3_sum1 = Signal(6)
        stage3_sum2 = Signal(6)
        stage3_sum3 = Signal(6)
        stage4_valid = Signal(reset_less=True)
        stage4_last = Signal()
        stage4_in0 = Signal(6, reset_less=True)
        stage4_in1 = Signal(6, reset_less=True)
        stage4_in2 = Signal(6, reset_less=True)
        stage4_in3 = Signal(6, reset_less=True)
        out_data_held = Signal(32, reset_less=True)
        out_last_held = Signal(reset_less=True)
        holding = Signal(reset_less=True)
        advance = Signal(reset_less=True)
        out_valid = Signal()

        # Back-pressure.
        m.d.comb += out_free.eq(~out_valid | self.m_axis_tready)
        m.d.comb += in_reset.eq(ResetSignal())
        m.d.comb += stage1_shift.eq((advance & self.s_axis_tvalid) | ResetSignal())
        m.d.sync += was_reset.eq(ResetSignal())

        # Stage 1 of the filter: registers and delays, then sums.
        m.d.comb += stage1_next_valid.eq(
            (self.s_axis_tvalid & advance) | (stage1_valid & ~advance)
        )
        m.d.sync += stage1_valid.eq(stage1_next_valid & (~ResetSignal()))
        m.d.sync += stage2_shift.eq((out_free & stage1_next_valid) | ResetSignal())
        m.d.sync += stage1_last.eq(
            (self.s_axis_tvalid & self.s_axis_tlast & advance) | (stage1_last &
                ~advance)
        )
        with m.If(stage1_shift):
            m.d.sync += stage1_in0.eq(
                Mux(in_reset, Const(0, 4), self.s_axis_tdata[0:4])
            )
            m.d.sync += stage1_in0_delay0to1.eq(Mux(in_reset, Const(0, 4), stage1_in0))

        # Stage 2 of the filter: registers and delays, then sums.
        m.d.comb += stage2_next_valid.eq(
            (stage1_valid & advance) | (stage2_valid & ~advance)
        )
        m.d.comb += stage2_sum0.eq(
            Cat(stage2_in0, stage2_in0[3]) + Cat(stage2_in0_delay0to2,
                stage2_in0_delay0to2[3])
        )
        m.d.comb += stage2_sum1.eq(
            Cat(stage2_in1, stage2_in1[3]) - Cat(stage2_in1_delay0to2,
                stage2_in1_delay0to2[3])
        )
        m.d.comb += stage2_sum2.eq(
            Cat(stage2_in0, stage2_in0[3]) - Cat(stage2_in0_delay0to2,
                stage2_in0_delay0to2[3])
        )
        m.d.comb += stage2_sum3.eq(
            Cat(stage2_in1, stage2_in1[3]) + Cat(stage2_in1_delay0to2,
                stage2_in1_delay0to2[3])
        )
        m.d.sync += stage2_valid.eq(stage2_next_valid & (~ResetSignal()))
        m.d.sync += stage3_shift.eq((out_free & stage2_next_valid) | ResetSignal())
        m.d.sync += stage2_last.eq(
            (stage1_valid & stage1_last & advance) | (stage2_last & ~advance)
        )
        with m.If(stage2_shift):
            m.d.sync += stage2_in0.eq(Mux(was_reset, Const(0, 4), stage1_in0_delay0to1))
            m.d.sync += stage2_in1.eq(Mux(was_reset, Const(0, 4), stage1_in0))
            m.d.sync += stage2_in0_delay0to2_word0.eq(
                Mux(was_reset, Const(0, 4), stage2_in0)
            )
            m.d.sync += stage2_in0_delay0to2.eq(
                Mux(was_reset, Const(0, 4), stage2_in0_delay0to2_word0)
            )
            m.d.sync += stage2_in1_delay0to2_word0.eq(
                Mux(was_reset, Const(0, 4), stage2_in1)
            )
            m.d.sync += stage2_in1_delay0to2.eq(
                Mux(was_reset, Const(0, 4), stage2_in1_delay0to2_word0)
            )

        # Stage 3 of the filter: registers and delays, then sums.
        m.d.comb += stage3_next_valid.eq(
            (stage2_valid & advance) | (stage3_valid & ~advance)
        )
        m.d.comb += stage3_sum0.eq(
            Cat(stage3_in0_delay4, stage3_in0_delay4[4]) + Cat(stage3_in3,
                stage3_in3[4])
        )
        m.d.comb += stage3_sum1.eq(
            Cat(stage3_in1_delay4, stage3_in1_delay4[4]) - Cat(stage3_in2,
                stage3_in2[4])
        )
        m.d.comb += stage3_sum2.eq(
            Cat(stage3_in0_delay4, stage3_in0_delay4[4]) - Cat(stage3_in3,
                stage3_in3[4])
        )
        m.d.comb += stage3_sum3.eq(
            Cat(stage3_in1_delay4, stage3_in1_delay4[4]) + Cat(stage3_in2,
                stage3_in2[4])
        )
        m.d.sync += stage3_valid.eq(stage3_next_valid & (~ResetSignal()))
        m.d.sync += stage4_shift.eq((out_free & stage3_next_valid) | ResetSignal())
        m.d.sync += stage3_last.eq(
            (stage2_valid & stage2_last & advance) | (stage3_last & ~advance)
        )
        with m.If(stage3_shift):
            m.d.sync += stage3_in2.eq(Mux(was_reset, Const(0, 5), stage2_sum2))
            m.d.sync += stage3_in3.eq(Mux(was_reset, Const(0, 5), stage2_sum3))
            m.d.sync += stage3_in0_delay4_word0.eq(
                Mux(was_reset, Const(0, 5), stage2_sum0)
            )
            m.d.sync += stage3_in0_delay4_word1.eq(
                Mux(was_reset, Const(0, 5), stage3_in0_delay4_word0)
            )
            m.d.sync += stage3_in0_delay4_word2.eq(
                Mux(was_reset, Const(0, 5), stage3_in0_delay4_word1)
            )
            m.d.sync += stage3_in0_delay4_word3.eq(
                Mux(was_reset, Const(0, 5), stage3_in0_delay4_word2)
            )
            m.d.sync += stage3_in0_delay4.eq(
                Mux(was_reset, Const(0, 5), stage3_in0_delay4_word3)
            )
            m.d.sync += stage3_in1_delay4_word0.eq(
                Mux(was_reset, Const(0, 5), stage2_sum1)
            )
            m.d.sync += stage3_in1_delay4_word1.eq(
                Mux(was_reset, Const(0, 5), stage3_in1_delay4_word0)
            )
            m.d.sync += stage3_in1_delay4_word2.eq(
                Mux(was_reset, Const(0, 5), stage3_in1_delay4_word1)
            )
            m.d.sync += stage3_in1_delay4_word3.eq(
                Mux(was_reset, Const(0, 5), stage3_in1_delay4_word2)
            )
            m.d.sync += stage3_in1_delay4.eq(
                Mux(was_reset, Const(0, 5), stage3_in1_delay4_word3)
            )

        # Stage 4 of the filter: the results' registers.
        m.d.sync += stage4_valid.eq(
            ((stage3_valid & advance) | (stage4_valid & ~advance)) & (~ResetSignal())
        )
        m.d.sync += stage4_last.eq(
            (stage3_valid & stage3_last & advance) | (stage4_last & ~advance)
        )
        with m.If(stage4_shift):
            m.d.sync += stage4_in0.eq(Mux(was_reset, Const(0, 6), stage3_sum0))
            m.d.sync += stage4_in1.eq(Mux(was_reset, Const(0, 6), stage3_sum1))
            m.d.sync += stage4_in2.eq(Mux(was_reset, Const(0, 6), stage3_sum2))
            m.d.sync += stage4_in3.eq(Mux(was_reset, Const(0, 6), stage3_sum3))

        # The beat that goes out.
        m.d.comb += out_valid.eq(stage4_valid | holding)
        with m.If(advance):
            m.d.sync += out_data_held.eq(
                Cat(stage4_in0, stage4_in0[5].replicate(2), stage4_in1,
                    stage4_in1[5].replicate(2), stage4_in2, stage4_in2[5].replicate(2),
                    stage4_in3, stage4_in3[5].replicate(2))
            )
            m.d.sync += out_last_held.eq(stage4_last)
        m.d.sync += holding.eq(
            (stage4_valid | holding) & ~self.m_axis_tready & (~ResetSignal())
        )
        m.d.sync += advance.eq(
            self.m_axis_tready | ~(stage4_valid | holding) | ResetSignal()
        )

        # The outputs.
        m.d.comb += self.s_axis_tready.eq(advance)
        m.d.comb += self.m_axis_tvalid.eq(out_valid)
        m.d.comb += self.m_axis_tdata.eq(
            Mux(holding, out_data_held, Cat(stage4_in0, stage4_in0[5].replicate(2),
                stage4_in1, stage4_in1[5].replicate(2), stage4_in2,
                stage4_in2[5].replicate(2), stage4_in3, stage4_in3[5].replicate(2)))
        )
        m.d.comb += self.m_axis_tlast.eq(Mux(holding, out_last_held, stage4_last))
        return m
