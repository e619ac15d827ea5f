"""The test for combinational paths from a design's inputs to its outputs."""

from typing import Any

from cocotb.triggers import FallingEdge, Timer

from ..bench import LONG, StandardBench, bench_test, skip, wait

_SETTLE_PS = 1500  # the harness passes a change on after 1 ns


@bench_test(lambda job: job.wiring.has("ready"))
async def no_path_from_input_to_output(bench: StandardBench) -> None:
    """It changes inputs between clock edges. A beat may never follow ready in that way."""
    wiring, rng, player = bench.wiring, bench.rng, bench.player.signals
    beat = {role: getattr(player, role) for role in ("valid", "last")} | {"data": player.out_data}
    beat["user"] = player.user
    others = {"sample-ready": player.in_ready, "missed": player.missed, "overrun": player.overrun}
    outputs = {
        wiring.names[role]: port for role, port in (beat | others).items() if wiring.has(role)
    }
    outputs |= {name: bench.bus_signal(name) for name, is_in in wiring.bus.items() if not is_in}
    inputs = [player.flip_ready, player.flip_offer, player.flip_data]
    inputs += [bench.bus_signal(name) for name, is_input in wiring.bus.items() if is_input]

    async def changed_by(signals: list[Any]) -> set[str]:
        before = {name: str(port.value) for name, port in outputs.items()}
        is_idle = player.valid.value == 0
        for signal in signals:
            signal.value = rng.getrandbits(len(signal)) if len(signals) > 1 else 1
        await Timer(_SETTLE_PS, "ps")
        changed = {name for name, port in outputs.items() if str(port.value) != before[name]}
        for signal in signals:
            signal.value = 0
        await Timer(_SETTLE_PS, "ps")
        if is_idle and not bench.job.own:  # data means nothing then
            changed -= {wiring.names.get("data"), wiring.names.get("last")}
            if not wiring.has_marks:
                changed -= {wiring.names.get("user")}
        return changed

    run = bench.running()
    await run.play(wait(max(bench.job.pace.delay - 20, 1)))
    following: set[str] = set()
    clocks_with_beat = 0
    async with run.beside(wait(1, bench.numbers.random(200) < 0.5), wait(LONG)):
        for clock in range(200):
            await FallingEdge(player.aclk)
            clocks_with_beat += player.valid.value == 1
            if clock % 2 or not wiring.has_own_ports:
                illegal = await changed_by(inputs[:1]) - {wiring.names.get("sample-ready")}
            else:
                following |= await changed_by(inputs)
                illegal = {n for n in following if bench.job.own or n.startswith("s_axi_")}
            if illegal:
                raise run.fault(f"{min(illegal)} changed with an input between clock edges")
    bench.finish(run)
    if following:
        names = ", ".join(sorted(following))
        bench.coverage.note(f"{names} follows an input combinationally, which AXI4-Stream allows")
    if not clocks_with_beat:
        skip(bench, "paths from ready to a beat, since no beat came while they were looked for")
