# generator: a generator core for a complete complementary code.
#
# Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the
# lowest:
# f = 2*x0*x1 + 2*x1*x2 + x0 + 3*x2
#
# Parameters: q = 4, N = 2, L = 8, lanes = 2, output = "phase", iq_bits = 16, payload =
# true, hold = 1.
# Latency: 5 clocks. generator.md is the datasheet.
# Made by paraseq. To change it, edit the spec and run: paraseq build generator.toml -o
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
    s_axis_cmd_tvalid: In(1)
    # tdata is taken if it is valid
    s_axis_cmd_tready: Out(1)
    # col, row and phase, then linear coefficients, from bit 0
    s_axis_cmd_tdata: In(56)
    # tdata is valid
    m_axis_tvalid: Out(1)
    # tdata is taken if it is valid
    m_axis_tready: In(1)
    # 2 x phase, the earliest in the lowest bits
    m_axis_tdata: Out(8)
    # the frame's last beat
    m_axis_tlast: Out(1)
    # a command was out of range
    event_bad_command: Out(1)

    def elaborate(self, platform):
        m = Module()
        was_reset = Signal(reset_less=True)
        waiting_col = Signal(reset_less=True)
        col = Signal(reset_less=True)
        waiting_row = Signal(reset_less=True)
        row = Signal(reset_less=True)
        waiting_phase = Signal(2, reset_less=True)
        phase = Signal(2, reset_less=True)
        waiting_linear0 = Signal(2, reset_less=True)
        linear0 = Signal(2, reset_less=True)
        waiting_linear1 = Signal(2, reset_less=True)
        linear1 = Signal(2, reset_less=True)
        waiting_linear2 = Signal(2, reset_less=True)
        linear2 = Signal(2, reset_less=True)
        waiting = Signal(reset_less=True)
        run = Signal(reset_less=True)
        arrives = Signal()
        take = Signal()
        count = Signal(2, reset_less=True)
        count_last = Signal(reset_less=True)
        count_step0 = Signal()
        stage1_valid = Signal(reset_less=True)
        stage1_last = Signal(reset_less=True)
        stage1_term0 = Signal(2, reset_less=True)
        stage1_term1 = Signal(2, reset_less=True)
        stage1_term2 = Signal(2, reset_less=True)
        stage1_term3 = Signal(2, reset_less=True)
        stage2_valid = Signal(reset_less=True)
        stage2_last = Signal(reset_less=True)
        stage2_sum0 = Signal(2, reset_less=True)
        stage2_sum1_lane0 = Signal(2, reset_less=True)
        stage2_sum1_lane1 = Signal(2, reset_less=True)
        stage3_valid = Signal(reset_less=True)
        stage3_last = Signal(reset_less=True)
        stage3_phase_sum_lane0 = Signal(2, reset_less=True)
        stage3_phase_sum_lane1 = Signal(2, reset_less=True)
        out_phase_lane0_held = Signal(2, reset_less=True)
        out_phase_lane1_held = Signal(2, reset_less=True)
        out_last_held = Signal(reset_less=True)
        holding = Signal(reset_less=True)
        advance = Signal(reset_less=True)

        # What ties the counters to the commands.
        m.d.sync += was_reset.eq(ResetSignal())

        # Commands: one waits, while another holds for the length of its frame.
        m.d.comb += arrives.eq(self.s_axis_cmd_tvalid & ~waiting)
        m.d.comb += take.eq(advance & (~run | count_last))
        m.d.sync += waiting_col.eq(
            (self.s_axis_cmd_tdata[0] & arrives) | (waiting_col & ~arrives)
        )
        m.d.sync += col.eq((waiting_col & take) | (col & ~take))
        m.d.sync += waiting_row.eq(
            (self.s_axis_cmd_tdata[8] & arrives) | (waiting_row & ~arrives)
        )
        m.d.sync += row.eq((waiting_row & take) | (row & ~take))
        m.d.sync += waiting_phase.eq(
            (self.s_axis_cmd_tdata[16:18] & arrives.replicate(2)) | (waiting_phase &
                ~arrives.replicate(2))
        )
        m.d.sync += phase.eq(
            (waiting_phase & take.replicate(2)) | (phase & ~take.replicate(2))
        )
        m.d.sync += waiting_linear0.eq(
            (self.s_axis_cmd_tdata[32:34] & arrives.replicate(2)) | (waiting_linear0 &
                ~arrives.replicate(2))
        )
        m.d.sync += linear0.eq(
            (waiting_linear0 & take.replicate(2)) | (linear0 & ~take.replicate(2))
        )
        m.d.sync += waiting_linear1.eq(
            (self.s_axis_cmd_tdata[40:42] & arrives.replicate(2)) | (waiting_linear1 &
                ~arrives.replicate(2))
        )
        m.d.sync += linear1.eq(
            (waiting_linear1 & take.replicate(2)) | (linear1 & ~take.replicate(2))
        )
        m.d.sync += waiting_linear2.eq(
            (self.s_axis_cmd_tdata[48:50] & arrives.replicate(2)) | (waiting_linear2 &
                ~arrives.replicate(2))
        )
        m.d.sync += linear2.eq(
            (waiting_linear2 & take.replicate(2)) | (linear2 & ~take.replicate(2))
        )
        m.d.sync += waiting.eq((arrives | (waiting & ~take)) & (~ResetSignal()))
        m.d.sync += run.eq(((waiting & take) | (run & ~take)) & (~ResetSignal()))

        # The counter of t, in slices that one LUT can step.
        m.d.comb += count_step0.eq(advance & run)
        with m.If(was_reset):
            m.d.sync += count.eq(0)
            m.d.sync += count_last.eq(0)
        with m.Else():
            m.d.sync += count.eq(count ^ Cat(count_step0, count_step0 & count[0]))
            m.d.sync += count_last.eq(
                ((count == 2) & count_step0) | (count_last & ~count_step0)
            )

        # The terms of the phase, each a function of a few bits.
        m.d.sync += stage1_valid.eq(
            ((run & advance) | (stage1_valid & ~advance)) & (~ResetSignal())
        )
        with m.If(advance):
            m.d.sync += stage1_last.eq(count_last)
            m.d.sync += stage1_term0.eq(
                Cat(count[1] ^ phase[0], count.all() ^ (phase[0] & count[1]) ^ count[1]
                    ^ phase[1])
            )
            m.d.sync += stage1_term1.eq(
                Cat(linear2[0] & count[1], (linear2[1] & count[1]) ^ (col & count[1]))
            )
            m.d.sync += stage1_term2.eq(
                Cat(linear1[0] & count[0], linear1[1] & count[0])
            )
            m.d.sync += stage1_term3.eq(Cat(linear0[0], count[0] ^ row ^ linear0[1]))

        # The adder tree, mod 4.
        m.d.sync += stage2_valid.eq(
            ((stage1_valid & advance) | (stage2_valid & ~advance)) & (~ResetSignal())
        )
        m.d.sync += stage3_valid.eq(
            ((stage2_valid & advance) | (stage3_valid & ~advance)) & (~ResetSignal())
        )
        with m.If(advance):
            m.d.sync += stage2_last.eq(stage1_last)
            m.d.sync += stage2_sum0.eq(stage1_term0 + stage1_term1)
            m.d.sync += stage2_sum1_lane0.eq(stage1_term2)
            m.d.sync += stage2_sum1_lane1.eq(stage1_term2 + stage1_term3)
            m.d.sync += stage3_last.eq(stage2_last)
            m.d.sync += stage3_phase_sum_lane0.eq(stage2_sum0 + stage2_sum1_lane0)
            m.d.sync += stage3_phase_sum_lane1.eq(
                (stage2_sum0 + stage2_sum1_lane1)[:2] + 1
            )

        # The skid buffer, and the beat that goes out.
        with m.If(advance):
            m.d.sync += out_phase_lane0_held.eq(stage3_phase_sum_lane0)
            m.d.sync += out_phase_lane1_held.eq(stage3_phase_sum_lane1)
            m.d.sync += out_last_held.eq(stage3_last)
        m.d.sync += holding.eq(
            (stage3_valid | holding) & ~self.m_axis_tready & (~ResetSignal())
        )
        m.d.sync += advance.eq(
            self.m_axis_tready | ~(stage3_valid | holding) | ResetSignal()
        )

        # The outputs.
        m.d.comb += self.s_axis_cmd_tready.eq(~waiting)
        m.d.comb += self.m_axis_tvalid.eq(stage3_valid | holding)
        m.d.comb += self.m_axis_tdata.eq(
            Cat(Mux(holding, out_phase_lane0_held, stage3_phase_sum_lane0), Mux(holding,
                out_phase_lane1_held, stage3_phase_sum_lane1), Const(0, 4))
        )
        m.d.comb += self.m_axis_tlast.eq(
            Mux(holding, out_last_held, stage3_last & stage3_valid)
        )
        m.d.comb += self.event_bad_command.eq(0)
        return m
