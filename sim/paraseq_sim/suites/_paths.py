"""The test for combinational paths from a design's inputs to its outputs."""

from typing import Any

from cocotb.triggers import FallingEdge, Timer

from ..bench import LONG, StandardBench, bench_test, skip, wait

_SETTLE_PS = 1500  # the harness passes a change on after 1 ns


def _outputs(bench: StandardBench) -> dict[str, Any]:
    """Return the harness's signal for each output of the design, by the port's name."""
    wiring = bench.wiring
    player = bench.player.signals
    by_role = {
        "valid": player.valid,
        "last": player.last,
        "data": player.out_data,
        "user": player.user,
        "sample-ready": player.in_ready,
        "missed": player.missed,
        "overrun": player.overrun,
    }
    outputs = {wiring.names[role]: signal for role, signal in by_role.items() if wiring.has(role)}
    for name, is_input in wiring.bus.items():
        if not is_input:
            outputs[name] = bench.bus_signal(name)
    return outputs


async def _changed_by(bench: StandardBench, inputs: list[Any], outputs: dict[str, Any]) -> set[str]:
    """Disturb the inputs for a moment, and return the names of the outputs that change."""
    before = {name: str(signal.value) for name, signal in outputs.items()}
    is_idle = bench.player.signals.valid.value == 0
    for signal in inputs:
        signal.value = bench.rng.getrandbits(len(signal)) if len(inputs) > 1 else 1
    await Timer(_SETTLE_PS, "ps")
    changed = {name for name, signal in outputs.items() if str(signal.value) != before[name]}
    for signal in inputs:
        signal.value = 0
    await Timer(_SETTLE_PS, "ps")

    if is_idle and not bench.job.own:  # data means nothing then
        names = bench.wiring.names
        changed -= {names.get("data"), names.get("last")}
        if not bench.wiring.has_marks:
            changed -= {names.get("user")}
    return changed


@bench_test(lambda job: job.wiring.has("ready"))
async def no_path_from_input_to_output(bench: StandardBench) -> None:
    """It changes inputs between clock edges. A beat may never follow ready in that way."""
    wiring = bench.wiring
    player = bench.player.signals
    outputs = _outputs(bench)
    inputs = [player.flip_ready, player.flip_offer, player.flip_data]
    inputs += [bench.bus_signal(name) for name, is_input in wiring.bus.items() if is_input]

    run = bench.running()
    await run.play(wait(max(bench.job.pace.delay - 20, 1)))
    following: set[str] = set()
    has_seen_a_beat = False
    async with run.beside(wait(1, bench.numbers.random(200) < 0.5), wait(LONG)):
        for clock in range(200):
            await FallingEdge(player.aclk)
            if player.valid.value == 1:
                has_seen_a_beat = True
            if clock % 2 or not wiring.has_own_ports:
                # Only the input's ready may follow the output's ready.
                illegal = await _changed_by(bench, [player.flip_ready], outputs)
                illegal -= {wiring.names.get("sample-ready")}
            else:
                # A user's stream may follow its other inputs, but an AXI4-Lite port may not.
                following |= await _changed_by(bench, inputs, outputs)
                illegal = {name for name in following if bench.job.own or name.startswith("s_axi_")}
            if illegal:
                raise run.fault(f"{min(illegal)} changed with an input between clock edges")
    bench.finish(run)
    if following:
        names = ", ".join(sorted(following))
        bench.coverage.note(f"{names} follows an input combinationally, which AXI4-Stream allows")
    if not has_seen_a_beat:
        skip(bench, "paths from ready to a beat, since no beat came while they were looked for")
