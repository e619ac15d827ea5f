"""What formats 2 and 3 share: a pipeline that ends in a skid buffer, and the registers' names.

Folders of both formats must always prove. Only format 3 has a trigger, marks, a carrier, or an
output other than I/Q and phases.
"""

from ..claim import Frame
from ._insides import Counter, Insides, Probes, command_latency, has_bypass, is_power_of_two

LUT_INPUTS = 4
SHORT = 8  # bits that two levels of LUTs can compare


def buffered_insides(
    frame: Frame,
    latency: int,
    *,
    template: str,
    counter: Counter,
    pulse_counter: Counter,
    probes: Probes,
) -> Insides:
    """Return the insides of a core of format 2 or 3.

    `probes` are the format's own. This adds those that both formats have.
    """
    q = frame.spec.code.q
    core = frame.spec.core
    steps = frame.angle_steps
    has_rom = core.output in ("iq", "real")
    rom_is_last = has_rom and steps <= 8
    output_register = rom_is_last or core.marks or core.output == "pulser"
    depth = latency - command_latency(frame)
    if output_register:
        depth -= 1
    rom_stages = 0
    # With several lanes, the ROM's addresses have no fixed names.
    if has_rom and not rom_is_last and core.lanes == 1:
        rom_stages = 3 if steps > 256 and is_power_of_two(steps) else 1

    probes = probes | {name: [name] for name in ("run", "advance", "holding")}
    if not core.trigger:
        probes |= _command_probes(frame)
    probes |= _counter_probes(counter, frame) | _counter_probes(pulse_counter, frame)
    if frame.gap:
        probes |= {"silent": ["silent"], "gap": ["gap"]}
    if rom_stages:
        address = "angle" if core.cycles else "phase_sum"
        probes["rom_phase"] = [f"stage{depth - rom_stages}_{address}"]
        if frame.gap:
            probes["rom_silent"] = [f"stage{depth - rom_stages}_silent"]
    if frame.programmable:
        probes["stage_used"] = ["stage_used"]
        if len(frame.counted) > 1:
            probes["upper_full"] = ["upper_full"]
    return Insides(
        template=template,
        probes={key: [_as_printed(net, frame) for net in nets] for key, nets in probes.items()},
        depth=depth,
        bypass=has_bypass(frame),
        counter=counter,
        pulse_counter=pulse_counter,
        output_register=output_register,
        rom_stages=rom_stages,
        copied=copied_registers(frame),
        adds_phase_last=q > 16 and not is_power_of_two(q),
        # A trigger's frame may have one phase throughout, which needs no register.
        optional_probes=["rom_phase"] if core.trigger else [],
    )


def copied_registers(frame: Frame) -> list[str]:
    """Return the registers of which a programmable core keeps an active copy.

    With one digit there is nothing to permute, and so no copy of the permutation.
    """
    skipped = ["stages"] if len(frame.radices) > 1 else ["stages", "permutation"]
    return [name for name in frame.registers if name not in skipped]


def _command_probes(frame: Frame) -> Probes:
    fields = [field.name for field in frame.command]
    waiting = [f"waiting_{name}" for name in fields]
    return {"waiting": ["waiting"], "command": fields, "waiting_command": waiting}


def _counter_probes(counter: Counter, frame: Frame) -> Probes:
    name = counter.name
    slices = counter.slices
    if not slices:
        return {}
    nets = [name, f"{name}_carry"] if len(slices) > 1 else [name]
    if counter.stride:
        nets += [f"{name}_full{k}" for k in range(1, len(slices))]
        # A programmable core finds its own last beat. It keeps the top flag only if that wraps
        # a digit that is too wide for a LUT.
        top = slices[-1]
        wraps_on_flag = not top.is_binary and LUT_INPUTS < top.bits <= SHORT
        if frame.programmable and not wraps_on_flag:
            nets.pop()
    last = "frame_last" if frame.programmable else f"{name}_last"
    return {net: [net] for net in nets} | {f"{name}_last": [last]}


def _as_printed(net: str, frame: Frame) -> str:
    """Return a net's name in the Verilog, where one that has its module's name gets a suffix."""
    name, bracket, index = net.partition("[")
    if name.lower() == frame.spec.name.lower():
        return f"{name}_net{bracket}{index}"
    return net
