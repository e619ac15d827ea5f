# programmable: a programmable core for a complete complementary code.
#
# Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the
# lowest:
# f = x0*x1
#
# Parameters: q = 2, N = 2, L = 4, lanes = 1, output = "phase", iq_bits = 16.
# Latency: 4 clocks. programmable.md is the datasheet.
# Made by paraseq. To change it, edit the spec and run: paraseq build programmable.toml
# -o .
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
    # col, row and phase, from bit 0
    s_axis_cmd_tdata: In(32)
    # tdata is valid
    m_axis_tvalid: Out(1)
    # tdata is taken if it is valid
    m_axis_tready: In(1)
    # 1 x phase, the earliest in the lowest bits
    m_axis_tdata: Out(8)
    # the frame's last beat
    m_axis_tlast: Out(1)
    # a command was out of range
    event_bad_command: Out(1)
    # awaddr is valid
    s_axi_awvalid: In(1)
    # awaddr is taken if it is valid
    s_axi_awready: Out(1)
    # the byte address to write
    s_axi_awaddr: In(12)
    # wdata is valid
    s_axi_wvalid: In(1)
    # wdata is taken if it is valid
    s_axi_wready: Out(1)
    # the word to write
    s_axi_wdata: In(32)
    # the bytes of it that count
    s_axi_wstrb: In(4)
    # the write is done
    s_axi_bvalid: Out(1)
    # bresp is taken if it is valid
    s_axi_bready: In(1)
    # OKAY, or SLVERR past the map
    s_axi_bresp: Out(2)
    # araddr is valid
    s_axi_arvalid: In(1)
    # araddr is taken if it is valid
    s_axi_arready: Out(1)
    # the byte address to read
    s_axi_araddr: In(12)
    # rdata is valid
    s_axi_rvalid: Out(1)
    # rdata is taken if it is valid
    s_axi_rready: In(1)
    # the word that was read
    s_axi_rdata: Out(32)
    # OKAY, or SLVERR past the map
    s_axi_rresp: Out(2)

    def elaborate(self, platform):
        m = Module()
        taken = Signal()
        aw_index = Signal(4, reset_less=True)
        ar_index = Signal(4, reset_less=True)
        write_word = Signal(32, reset_less=True)
        strobes = Signal(4, reset_less=True)
        writes = Signal()
        reads = Signal()
        index = Signal(4, reset_less=True)
        chosen = Signal(9, reset_less=True)
        writing = Signal()
        enables = Signal(4)
        changes = Signal()
        has_aw = Signal()
        has_w = Signal()
        bus_bvalid = Signal()
        bresp_slverr = Signal()
        rresp_slverr = Signal()
        written_stages = Signal(2, init=2)
        written_constant = Signal()
        written_permutation = Signal(2, init=2)
        written_linear = Signal(2)
        written_matrices = Signal(12, init=0x888)
        written_commit = Signal(init=1)
        withdrawn = Signal()
        has_ar = Signal()
        reading = Signal()
        read_due1 = Signal()
        read_byte0_level1_part0 = Signal(2, reset_less=True)
        read_byte0_level1_part1 = Signal(2, reset_less=True)
        read_byte1_level1_part0 = Signal(reset_less=True)
        read_byte2_level1_part0 = Signal(reset_less=True)
        read_byte3_level1_part0 = Signal(reset_less=True)
        read_due2 = Signal()
        read_byte0 = Signal(2, reset_less=True)
        read_byte1 = Signal(reset_less=True)
        read_byte2 = Signal(reset_less=True)
        read_byte3 = Signal(reset_less=True)
        bus_rvalid = Signal()
        bus_wready = Signal()
        write_due = Signal()
        commits = Signal()
        done = Signal()
        waiting_col = Signal(reset_less=True)
        col = Signal(reset_less=True)
        waiting_row = Signal(reset_less=True)
        row = Signal(reset_less=True)
        waiting_phase = Signal(reset_less=True)
        phase = Signal(reset_less=True)
        waiting = Signal(reset_less=True)
        run = Signal(reset_less=True)
        arrives = Signal()
        take = Signal()
        waits = Signal()
        active_constant = Signal(reset_less=True)
        active_permutation = Signal(2, reset_less=True)
        active_linear = Signal(2, reset_less=True)
        active_matrices = Signal(12, reset_less=True)
        stage_used = Signal(2, reset_less=True)
        upper_full = Signal(reset_less=True)
        frame_last = Signal(init=1)
        copies = Signal()
        clear = Signal()
        count = Signal(2, reset_less=True)
        stage1_valid = Signal(reset_less=True)
        stage1_last = Signal(reset_less=True)
        stage1_y0 = Signal(reset_less=True)
        stage1_y1 = Signal(reset_less=True)
        stage1_h0 = Signal(2, reset_less=True)
        stage1_h1 = Signal(4, reset_less=True)
        stage1_h2 = Signal(2, reset_less=True)
        stage1_affine0 = Signal(reset_less=True)
        stage2_valid = Signal(reset_less=True)
        stage2_last = Signal(reset_less=True)
        stage2_term0 = Signal(reset_less=True)
        stage2_term1 = Signal(reset_less=True)
        stage2_term2 = Signal(reset_less=True)
        stage2_affine0 = Signal(reset_less=True)
        stage3_valid = Signal(reset_less=True)
        stage3_last = Signal(reset_less=True)
        stage3_phase_sum = Signal(reset_less=True)
        out_phase_held = Signal(reset_less=True)
        out_last_held = Signal(reset_less=True)
        holding = Signal(reset_less=True)
        advance = Signal(reset_less=True)

        # The ports.
        m.d.comb += taken.eq(advance & frame_last)

        # The registers, behind AXI4-Lite.
        m.d.comb += bus_wready.eq(~has_w)
        m.d.comb += write_due.eq(has_aw & has_w & ~(writes | writing | bus_bvalid))
        m.d.comb += commits.eq(chosen[0] & enables[0] & write_word[0])
        m.d.comb += done.eq(bus_rvalid & self.s_axi_rready)
        with m.If(~has_aw):
            m.d.sync += aw_index.eq(
                Mux(self.s_axi_awaddr[11] | (self.s_axi_awaddr[10] |
                    (self.s_axi_awaddr[9] | (self.s_axi_awaddr[8] |
                    (self.s_axi_awaddr[7] | (self.s_axi_awaddr[6] |
                    (self.s_axi_awaddr[5] & (self.s_axi_awaddr[4] |
                    (self.s_axi_awaddr[3] | self.s_axi_awaddr[2])))))))), Const(9, 4),
                    self.s_axi_awaddr[2:6])
            )
        with m.If(~has_ar):
            m.d.sync += ar_index.eq(
                Mux(self.s_axi_araddr[11] | (self.s_axi_araddr[10] |
                    (self.s_axi_araddr[9] | (self.s_axi_araddr[8] |
                    (self.s_axi_araddr[7] | (self.s_axi_araddr[6] |
                    (self.s_axi_araddr[5] & (self.s_axi_araddr[4] |
                    (self.s_axi_araddr[3] | self.s_axi_araddr[2])))))))), Const(9, 4),
                    self.s_axi_araddr[2:6])
            )
        with m.If(bus_wready):
            m.d.sync += write_word.eq(self.s_axi_wdata)
            m.d.sync += strobes.eq(self.s_axi_wstrb)
        m.d.sync += writes.eq(write_due)
        m.d.sync += reads.eq(has_ar & ~write_due & ~(reads | reading))
        m.d.sync += writing.eq(writes)
        m.d.sync += enables.eq(strobes & writes.replicate(4))
        m.d.sync += changes.eq(writes & strobes.any() & (index != 0) & ~index[3])
        m.d.sync += has_aw.eq((has_aw | self.s_axi_awvalid) & ~writing)
        m.d.sync += has_w.eq((has_w | self.s_axi_wvalid) & ~writing)
        m.d.sync += bus_bvalid.eq(writing | (bus_bvalid & ~self.s_axi_bready))
        m.d.sync += bresp_slverr.eq((index[3] & writes) | (bresp_slverr & ~writes))
        m.d.sync += rresp_slverr.eq(
            (index[3] & (index[2] | (index[1] | index[0])) & reads) | (rresp_slverr &
                ~reads)
        )
        m.d.sync += written_stages.eq(
            (write_word[0:2] & (chosen[1] & enables[0]).replicate(2)) | (written_stages
                & ~(chosen[1] & enables[0]).replicate(2))
        )
        m.d.sync += written_constant.eq(
            (write_word[0] & (chosen[2] & enables[0])) | (written_constant & ~(chosen[2]
                & enables[0]))
        )
        m.d.sync += written_permutation[0].eq(
            (write_word[0] & (chosen[3] & enables[0])) | (written_permutation[0] &
                ~(chosen[3] & enables[0]))
        )
        m.d.sync += written_permutation[1].eq(
            (write_word[8] & (chosen[3] & enables[1])) | (written_permutation[1] &
                ~(chosen[3] & enables[1]))
        )
        m.d.sync += written_linear[0].eq(
            (write_word[0] & (chosen[4] & enables[0])) | (written_linear[0] &
                ~(chosen[4] & enables[0]))
        )
        m.d.sync += written_linear[1].eq(
            (write_word[8] & (chosen[4] & enables[1])) | (written_linear[1] &
                ~(chosen[4] & enables[1]))
        )
        m.d.sync += written_matrices[0].eq(
            (write_word[0] & (chosen[5] & enables[0])) | (written_matrices[0] &
                ~(chosen[5] & enables[0]))
        )
        m.d.sync += written_matrices[1].eq(
            (write_word[8] & (chosen[5] & enables[1])) | (written_matrices[1] &
                ~(chosen[5] & enables[1]))
        )
        m.d.sync += written_matrices[2].eq(
            (write_word[16] & (chosen[5] & enables[2])) | (written_matrices[2] &
                ~(chosen[5] & enables[2]))
        )
        m.d.sync += written_matrices[3].eq(
            (write_word[24] & (chosen[5] & enables[3])) | (written_matrices[3] &
                ~(chosen[5] & enables[3]))
        )
        m.d.sync += written_matrices[4].eq(
            (write_word[0] & (chosen[6] & enables[0])) | (written_matrices[4] &
                ~(chosen[6] & enables[0]))
        )
        m.d.sync += written_matrices[5].eq(
            (write_word[8] & (chosen[6] & enables[1])) | (written_matrices[5] &
                ~(chosen[6] & enables[1]))
        )
        m.d.sync += written_matrices[6].eq(
            (write_word[16] & (chosen[6] & enables[2])) | (written_matrices[6] &
                ~(chosen[6] & enables[2]))
        )
        m.d.sync += written_matrices[7].eq(
            (write_word[24] & (chosen[6] & enables[3])) | (written_matrices[7] &
                ~(chosen[6] & enables[3]))
        )
        m.d.sync += written_matrices[8].eq(
            (write_word[0] & (chosen[7] & enables[0])) | (written_matrices[8] &
                ~(chosen[7] & enables[0]))
        )
        m.d.sync += written_matrices[9].eq(
            (write_word[8] & (chosen[7] & enables[1])) | (written_matrices[9] &
                ~(chosen[7] & enables[1]))
        )
        m.d.sync += written_matrices[10].eq(
            (write_word[16] & (chosen[7] & enables[2])) | (written_matrices[10] &
                ~(chosen[7] & enables[2]))
        )
        m.d.sync += written_matrices[11].eq(
            (write_word[24] & (chosen[7] & enables[3])) | (written_matrices[11] &
                ~(chosen[7] & enables[3]))
        )
        m.d.sync += written_commit.eq(commits | (written_commit & ~taken & ~changes))
        m.d.sync += withdrawn.eq(
            ~commits & (withdrawn | (written_commit & ~taken & changes))
        )
        m.d.sync += has_ar.eq((has_ar | self.s_axi_arvalid) & ~done)
        m.d.sync += reading.eq((reading | reads) & ~done)
        m.d.sync += read_due1.eq(reads)
        m.d.sync += read_due2.eq(read_due1)
        m.d.sync += bus_rvalid.eq(read_due2 | (bus_rvalid & ~self.s_axi_rready))
        m.d.sync += index.eq(Mux(write_due, aw_index, ar_index))
        m.d.sync += chosen.eq(
            Cat(index == 0, index == 1, index == 2, index == 3, index == 4, index == 5,
                index == 6, index == 7, index == 8)
        )
        m.d.sync += read_byte0_level1_part0.eq(
            Cat(written_commit & chosen[0], Const(0, 1)) | (written_stages &
                chosen[1].replicate(2)) | Cat(written_constant & chosen[2], Const(0, 1))
                | Cat(written_permutation[0] & chosen[3], Const(0, 1)) |
                Cat(written_linear[0] & chosen[4], Const(0, 1)) |
                Cat(written_matrices[0] & chosen[5], Const(0, 1)) |
                Cat(written_matrices[4] & chosen[6], Const(0, 1)) |
                Cat(written_matrices[8] & chosen[7], Const(0, 1))
        )
        m.d.sync += read_byte0_level1_part1.eq(
            Cat(written_commit, withdrawn) & chosen[8].replicate(2)
        )
        m.d.sync += read_byte1_level1_part0.eq(
            (written_permutation[1] & chosen[3]) | (written_linear[1] & chosen[4]) |
                (written_matrices[1] & chosen[5]) | (written_matrices[5] & chosen[6]) |
                (written_matrices[9] & chosen[7])
        )
        m.d.sync += read_byte2_level1_part0.eq(
            (written_matrices[2] & chosen[5]) | (written_matrices[6] & chosen[6]) |
                (written_matrices[10] & chosen[7])
        )
        m.d.sync += read_byte3_level1_part0.eq(
            (written_matrices[3] & chosen[5]) | (written_matrices[7] & chosen[6]) |
                (written_matrices[11] & chosen[7])
        )
        with m.If(read_due2):
            m.d.sync += read_byte0.eq(read_byte0_level1_part0 | read_byte0_level1_part1)
            m.d.sync += read_byte1.eq(read_byte1_level1_part0)
            m.d.sync += read_byte2.eq(read_byte2_level1_part0)
            m.d.sync += read_byte3.eq(read_byte3_level1_part0)

        # Commands: one waits, while another holds for the length of its frame.
        m.d.comb += arrives.eq(self.s_axis_cmd_tvalid & ~waiting)
        m.d.comb += take.eq(advance & (~run | frame_last))
        m.d.comb += waits.eq(waiting | arrives)
        m.d.sync += waiting_col.eq(
            (self.s_axis_cmd_tdata[0] & arrives) | (waiting_col & ~arrives)
        )
        m.d.sync += col.eq(
            (Mux(waiting, waiting_col, self.s_axis_cmd_tdata[0]) & (take & (waiting |
                arrives))) | (col & ~(take & (waiting | arrives)))
        )
        m.d.sync += waiting_row.eq(
            (self.s_axis_cmd_tdata[8] & arrives) | (waiting_row & ~arrives)
        )
        m.d.sync += row.eq(
            (Mux(waiting, waiting_row, self.s_axis_cmd_tdata[8]) & (take & (waiting |
                arrives))) | (row & ~(take & (waiting | arrives)))
        )
        m.d.sync += waiting_phase.eq(
            (self.s_axis_cmd_tdata[16] & arrives) | (waiting_phase & ~arrives)
        )
        m.d.sync += phase.eq(
            (Mux(waiting, waiting_phase, self.s_axis_cmd_tdata[16]) & (take & (waiting |
                arrives))) | (phase & ~(take & (waiting | arrives)))
        )
        m.d.sync += waiting.eq((waiting | arrives) & ~take & (~ResetSignal()))
        m.d.sync += run.eq(((waits & take) | (run & ~take)) & (~ResetSignal()))

        # The configuration that plays, copied whole between frames.
        m.d.comb += copies.eq(advance & frame_last & written_commit)
        m.d.comb += clear.eq(advance & frame_last)
        m.d.sync += active_constant.eq(
            (written_constant & copies) | (active_constant & ~copies)
        )
        m.d.sync += active_permutation.eq(
            (written_permutation & copies.replicate(2)) | (active_permutation &
                ~copies.replicate(2))
        )
        m.d.sync += active_linear.eq(
            (written_linear & copies.replicate(2)) | (active_linear &
                ~copies.replicate(2))
        )
        m.d.sync += active_matrices.eq(
            (written_matrices & copies.replicate(12)) | (active_matrices &
                ~copies.replicate(12))
        )
        m.d.sync += stage_used.eq(
            (Cat(written_stages[1] | written_stages[0], written_stages[1]) &
                copies.replicate(2)) | (stage_used & ~copies.replicate(2))
        )
        m.d.sync += upper_full.eq(1)
        m.d.sync += frame_last.eq(
            (Mux(frame_last, Mux(written_commit, ~(written_stages[1] |
                written_stages[0]), ~stage_used[0]) | ~waits, ~count[0] &
                (~stage_used[1] | (count[1] & upper_full))) & advance) | (frame_last &
                ~advance)
        )

        # The counter of t, in slices that one LUT can step.
        with m.If(clear):
            m.d.sync += count.eq(0)
        with m.Else():
            m.d.sync += count.eq(count ^ Cat(advance, advance & count[0]))

        # The permutation of t, and the linear terms.
        m.d.sync += stage1_valid.eq(
            ((run & advance) | (stage1_valid & ~advance)) & (~ResetSignal())
        )
        with m.If(advance):
            m.d.sync += stage1_last.eq(frame_last)
            m.d.sync += stage1_y0.eq(
                Mux(stage_used[0], Mux(active_permutation[0], count[1], count[0]), col)
            )
            m.d.sync += stage1_y1.eq(
                Mux(stage_used[1], Mux(active_permutation[1], count[1], count[0]), col)
            )
            m.d.sync += stage1_h0.eq(
                Cat(Mux(row, active_matrices[2], active_matrices[0]), Mux(row,
                    active_matrices[3], active_matrices[1]))
            )
            m.d.sync += stage1_h1.eq(
                Cat(active_matrices[4] & stage_used[0], active_matrices[5] &
                    stage_used[0], active_matrices[6] & stage_used[0],
                    active_matrices[7] & stage_used[0])
            )
            m.d.sync += stage1_h2.eq(
                Cat(Mux(col, active_matrices[9] & stage_used[1], active_matrices[8] &
                    stage_used[1]), Mux(col, active_matrices[11] & stage_used[1],
                    active_matrices[10] & stage_used[1]))
            )
            m.d.sync += stage1_affine0.eq(
                phase ^ active_constant ^ (active_linear[0] & count[0]) ^
                    (active_linear[1] & count[1])
            )

        # Each matrix, read at its two stages' digits.
        m.d.sync += stage2_valid.eq(
            ((stage1_valid & advance) | (stage2_valid & ~advance)) & (~ResetSignal())
        )
        with m.If(advance):
            m.d.sync += stage2_last.eq(stage1_last)
            m.d.sync += stage2_term0.eq(Mux(stage1_y0, stage1_h0[1], stage1_h0[0]))
            m.d.sync += stage2_term1.eq(
                Mux(stage1_y0, Mux(stage1_y1, stage1_h1[3], stage1_h1[2]),
                    Mux(stage1_y1, stage1_h1[1], stage1_h1[0]))
            )
            m.d.sync += stage2_term2.eq(Mux(stage1_y1, stage1_h2[1], stage1_h2[0]))
            m.d.sync += stage2_affine0.eq(stage1_affine0)

        # The adder tree, mod 2.
        m.d.sync += stage3_valid.eq(
            ((stage2_valid & advance) | (stage3_valid & ~advance)) & (~ResetSignal())
        )
        with m.If(advance):
            m.d.sync += stage3_last.eq(stage2_last)
            m.d.sync += stage3_phase_sum.eq(
                stage2_term0 ^ stage2_term1 ^ stage2_term2 ^ stage2_affine0
            )

        # The skid buffer, and the beat that goes out.
        with m.If(advance):
            m.d.sync += out_phase_held.eq(stage3_phase_sum)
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
            Cat(Mux(holding, out_phase_held, stage3_phase_sum), Const(0, 7))
        )
        m.d.comb += self.m_axis_tlast.eq(
            Mux(holding, out_last_held, stage3_last & stage3_valid)
        )
        m.d.comb += self.event_bad_command.eq(0)
        m.d.comb += self.s_axi_awready.eq(~has_aw)
        m.d.comb += self.s_axi_wready.eq(bus_wready)
        m.d.comb += self.s_axi_bvalid.eq(bus_bvalid)
        m.d.comb += self.s_axi_bresp.eq(Cat(Const(0, 1), bresp_slverr))
        m.d.comb += self.s_axi_arready.eq(~has_ar)
        m.d.comb += self.s_axi_rvalid.eq(bus_rvalid)
        m.d.comb += self.s_axi_rdata.eq(
            Cat(read_byte0, Const(0, 6), read_byte1, Const(0, 7), read_byte2, Const(0,
                7), read_byte3, Const(0, 7))
        )
        m.d.comb += self.s_axi_rresp.eq(Cat(Const(0, 1), rresp_slverr))
        return m
