# amaranth: UnusedElaboratable=no
"""Joins a generator's output to a correlator's or a receiver's input."""

from typing import Any

from amaranth import Const, Module, Mux, Value
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from paraseq import InputError


class Adapter(wiring.Component):
    """Connects a generator's output to a correlator's or a receiver's input, with no delay.

    - A sample that is too wide loses its lowest bits. It is rounded towards zero, so that opposite
      samples stay opposite, and sidelobes still cancel.
    - A pulser's two pins become the largest sample and its negative.
    - A real input takes I alone, and a real output has Q = 0.

    Parameters
    ----------
    source : stream
        The stream that gives the samples, such as a generator's `out`.
    sink : stream
        The stream that takes them, such as a correlator's `inp`. It must have as many lanes.

    Attributes
    ----------
    inp : In(stream)
        Connect it to `source`.
    out : Out(stream)
        Connect it to `sink`.

    Examples
    --------
    A loopback, from 16-bit I and Q to 8-bit real samples:

    >>> import paraseq, paraseq_hdl
    >>> from amaranth import Module
    >>> from amaranth.lib import wiring
    >>> code = paraseq.golay(2, 4)
    >>> m = Module()
    >>> m.submodules.tx = tx = paraseq_hdl.Generator(code)
    >>> m.submodules.rx = rx = paraseq_hdl.Correlator(code, input_bits=8)
    >>> m.submodules.adapter = adapter = paraseq_hdl.Adapter(tx.out, rx.inp)
    >>> wiring.connect(m, tx.out, adapter.inp)
    >>> wiring.connect(m, adapter.out, rx.inp)
    >>> len(adapter.inp.payload.data[0].i), len(adapter.out.payload.data[0].i)
    (16, 8)
    """

    def __init__(self, source: Any, sink: Any) -> None:
        given = source.payload.shape()
        wanted = sink.payload.shape()
        _check_fit(given, wanted)
        super().__init__({"inp": In(stream.Signature(given)), "out": Out(stream.Signature(wanted))})

    def elaborate(self, platform: Any) -> Module:
        """Return the adapter's logic. Amaranth calls this.

        Parameters
        ----------
        platform : Platform or None
            Not used.
        """
        m = Module()
        given = self.inp.payload
        wanted = self.out.payload
        m.d.comb += self.out.valid.eq(self.inp.valid)
        m.d.comb += self.inp.ready.eq(self.out.ready)
        for name in wanted.shape().members:
            if name != "data" and name in given.shape().members:
                m.d.comb += wanted[name].eq(given[name])
        for lane in range(len(wanted.data)):
            for axis, field in wanted.data[lane].shape():
                m.d.comb += wanted.data[lane][axis].eq(_fitted(given.data[lane], axis, field.width))
        return m


def _check_fit(given: data.StructLayout, wanted: data.StructLayout) -> None:
    """Refuse two streams that no adapter can join."""
    given_lanes = given["data"].shape.length
    wanted_lanes = wanted["data"].shape.length
    if given_lanes != wanted_lanes:
        raise InputError(
            f"it has {given_lanes} lanes, but the sink has {wanted_lanes}; "
            "build both cores with the same lanes",
            "source",
        )
    if not isinstance(given["data"].shape.elem_shape, data.StructLayout):
        raise InputError(
            "it gives phases, but the sink takes samples; build its core with output = 'iq'",
            "source",
        )
    if "first" in wanted.members and "first" not in given.members:
        raise InputError(
            "it does not mark a burst's first beat, which a sink with sync waits for; "
            "build its core with marks = true",
            "source",
        )


def _fitted(sample: Any, axis: str, bits: int) -> Value:
    """Return a sample's I or Q, as `axis` says, in `bits` bits at most."""
    parts = sample.shape().members
    is_pulser = "positive" in parts
    if is_pulser and axis == "i":
        peak = (1 << (bits - 1)) - 1
        return Mux(sample.positive, peak, Mux(sample.negative, -peak, 0))
    if axis not in parts:
        return Const(0)
    value = sample[axis]
    dropped = max(len(value) - bits, 0)
    towards_zero = Mux(value < 0, (1 << dropped) - 1, 0)  # the shift alone would round down
    return (value + towards_zero).shift_right(dropped)
