"""`paraseq.plot`: the choice of the figure that suits a spec."""

from typing import TYPE_CHECKING

from ..codes import Code
from ..spec import Spec, burst_of, default_member, has_plain_chips
from ..support import InputError, brief
from ._chips import figure
from ._played import played_figure
from ._schedule import schedule_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot(spec: Spec | Code, row: int | None = None) -> "Figure":
    """Return a matplotlib figure of a spec, as `paraseq plot` draws it.

    For a code, it shows one row's correlations, their sums and its envelope power. With a carrier
    or `[pulses]`, it shows the samples as they are played. With a schedule, it shows the whole
    waveform and the output of its matched filters. It needs the `plot` extra.

    Parameters
    ----------
    spec
        A spec, or a code.
    row
        The row to draw, even if the spec has a schedule. The default is a trigger's row, or else 0.

    Returns
    -------
    matplotlib.figure.Figure
        A notebook shows it. In a script, call its `savefig`.

    Examples
    --------
    >>> import paraseq
    >>> figure = paraseq.plot(paraseq.load("802.11ad-32"))
    >>> figure.axes[1].get_title()
    'Their sum: N L = 64 at shift 0'
    """
    if isinstance(spec, Code):
        spec = Spec(spec)
    if not isinstance(spec, Spec):
        raise InputError(f"{brief(spec)} is no spec and no code; get one from paraseq.load", "spec")
    if row is None:
        if spec.schedule:
            return schedule_figure(spec)
        row, _ = default_member(spec)
    if has_plain_chips(spec) and not burst_of(spec):
        return figure(spec.code, row, spec.name)
    return played_figure(spec, row)
