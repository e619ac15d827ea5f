"""The ports of a Verilog or SystemVerilog top, as slang elaborates them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from paraseq import InputError

from ..runner import CompileError, Design, parse_verilog
from ._signals import Bit, Direction, Interface, Net, Signal, as_vector

_DIRECTIONS: dict[str, Direction] = {"In": "input", "Out": "output"}
_SHELL = "paraseq_shell"


def verilog_interface(design: Design) -> Interface:
    """slang is stricter than the simulators, so only an error in the top's ports counts here."""
    own = {name: value for name, value in design.parameters.items() if "." not in name}
    compilation = _compilation(design, design.top, own)
    tops = [top for top in compilation.getRoot().topInstances if top.name == design.top]
    if not tops:
        raise _error(compilation, f"the files have no top {design.top}; correct --top")
    body, of_interfaces = tops[0].body, _interface_parameters(design, tops[0].body)
    _check_settable(own, body, "the top")
    if of_interfaces:
        # slang gives a top's interfaces their defaults, so the design has to be below the top.
        compilation = _compilation(design, _SHELL, {}, _shell(design.top, own, body, of_interfaces))
        body = compilation.getRoot().topInstances[0].body.find(_SHELL).body

    reader, ports, connections = _Reader(), {}, {}
    for k, port in enumerate(body.portList):
        wire = f"port{k}_{port.name if port.name.isidentifier() else ''}"
        if port.kind.name == "InterfacePort":
            if port.connection[0] is None:
                raise _error(compilation, f"the interface of the port {port.name} is not known")
            ports[port.name] = reader.interface_port(port, wire, of_interfaces.get(port.name, {}))
        elif port.type.isError:
            raise _error(compilation, f"the type of the port {port.name} is not known")
        else:
            ports[port.name] = reader.port(port, port.name, wire)
        if port.name:
            connections[port.name] = wire
    facts = {"wires": reader.declarations, "connections": connections, "overrides": _overrides(own)}
    is_garbled = any(found.isError() for found in compilation.getParseDiagnostics())
    error = _error(compilation, "its syntax is wrong") if is_garbled else None
    return Interface(design.top, ports, False, facts, error)


def _check_settable(names: Iterable[str], body: Any, owner: str) -> None:
    settable = [parameter.name for parameter in body.parameters if not parameter.isLocalParam]
    for name in set(names) - set(settable):
        has = f"; it has {', '.join(settable)}" if settable else ""
        raise InputError(f"{owner} has no parameter {name} that can be set{has}", "parameter")


def _interface_ports(body: Any) -> dict[str, Any]:
    ports = [port for port in body.portList if port.kind.name == "InterfacePort"]
    return {port.name: port for port in ports if port.interfaceDef and not port.declaredRange}


def _interface_parameters(design: Design, body: Any) -> dict[str, dict[str, str]]:
    """Those that are given as PORT.NAME, for each port."""
    ports, found = _interface_ports(body), defaultdict[str, dict[str, str]](dict)
    for given, value in design.parameters.items():
        port, dot, name = given.partition(".")
        if dot:
            if port not in ports:
                raise InputError(f"the top has no interface port {port}", "parameter")
            _check_settable([name], ports[port].connection[0].body, port)
            found[port][name] = value
    return found


def _overrides(parameters: Mapping[str, str]) -> str:
    values = ", ".join(f".{name}({value})" for name, value in parameters.items())
    return f"#({values}) " if values else ""


def _shell(
    top: str, own: Mapping[str, str], body: Any, of_interfaces: Mapping[str, Mapping[str, str]]
) -> str:
    ports = _interface_ports(body)
    instances = "".join(
        f"{port.interfaceDef.name} {_overrides(of_interfaces.get(name, {}))}{name} ();"
        for name, port in ports.items()
    )
    connections = ", ".join(f".{name}({name})" for name in ports)
    return (
        f"module {_SHELL}; {instances} {top} {_overrides(own)}{_SHELL} ({connections}); endmodule"
    )


def _compilation(design: Design, top: str, parameters: Mapping[str, str], more: str = "") -> Any:
    import pyslang

    options, flags = pyslang.ast.CompilationOptions(), pyslang.ast.CompilationFlags
    options.topModules = {top}
    options.paramOverrides = [f"{name}={value}" for name, value in parameters.items()]
    options.flags = (
        flags.AllowTopLevelIfacePorts
        | flags.AllowUseBeforeDeclare
        | flags.AllowMergingAnsiPorts
        | flags.AllowHierarchicalConst
        | flags.RelaxEnumConversions
        | flags.RelaxStringConversions
    )
    options.maxConstexprSteps = 1 << 26  # a width may come from a function that fills a table
    compilation = pyslang.ast.Compilation(pyslang.Bag([options]))
    compilation.addSyntaxTree(tree := parse_verilog(design))
    if more:
        compilation.addSyntaxTree(pyslang.syntax.SyntaxTree.fromText(more, tree.sourceManager))
    return compilation


def _error(compilation: Any, problem: str) -> CompileError:
    import pyslang

    sources, lines = compilation.sourceManager, []
    engine = pyslang.DiagnosticEngine(sources)
    for found in compilation.getAllDiagnostics():
        if found.code == pyslang.Diags.CouldNotOpenIncludeFile:
            problem = f"the include file {found.args[0]} is missing; give its folder with --include"
        if found.isError() and (line := sources.getLineNumber(found.location)):
            file = sources.getFileName(found.location)
            lines.append(f"  {file}:{line}: {engine.formatMessage(found)}")
    return CompileError("\n".join([f"cannot compile the Verilog: {problem}", *lines[:8]]))


class _Reader:
    """Turns ports into signals, and notes what the harness must declare for them."""

    def __init__(self) -> None:
        self.declarations: list[str] = []

    def port(self, port: Any, name: str, wire: str) -> Signal:
        kind, ranges = port.type, ""
        while kind.canonicalType.kind.name == "FixedSizeUnpackedArrayType":
            array = kind.canonicalType
            kind, ranges = array.elementType, f"{ranges}[{array.range.left}:{array.range.right}]"
        is_vector = kind.isIntegral and not (ranges and not kind.isSimpleBitVector)
        signed = " signed" if kind.isSigned else ""
        declared = f"wire{signed} [{kind.bitWidth - 1}:0]" if is_vector else str(kind)
        self.declarations.append(f"{declared} {wire}{ranges};")
        return _signal(port.type, name, wire, _direction(port))

    def interface_port(self, port: Any, wire: str, parameters: Mapping[str, str]) -> Signal:
        """The harness instantiates the interface."""
        instance = port.connection[0]
        if instance.kind.name == "InstanceArray":
            raise InputError(f"{port.name} is an array of interfaces, which the bench cannot drive")
        members = {symbol.name: symbol for symbol in instance.body}
        modport = members.get(port.modport) or ()
        seen = {symbol.name: _direction(symbol) for symbol in modport if symbol.isValue}

        # An interface's own inputs, such as its clock, are driven through its ports.
        inputs = {p.name: p for p in instance.body.portList if _direction(p) == "input"}
        fields = {
            name: self.port(own, f"{port.name}.{name}", f"{wire}_{name}")
            for name, own in inputs.items()
        }
        connections = ", ".join(f".{name}({wire}_{name})" for name in inputs)
        self.declarations.append(
            f"{port.interfaceDef.name} {_overrides(parameters)}{wire} ({connections});"
        )
        for symbol in instance.body:
            name = symbol.name
            is_member = symbol.kind.name in ("Variable", "Net") and name not in inputs
            if is_member and (name in seen or not port.modport):
                fields[name] = _signal(
                    symbol.type, f"{port.name}.{name}", f"{wire}.{name}", seen.get(name, "inout")
                )
        return Signal(port.name, fields=fields)


def _direction(port: Any) -> Direction:
    return _DIRECTIONS.get(port.direction.name, "inout")


def _indices(array: Any) -> range:
    """From left to right."""
    left, right = array.fixedRange.left, array.fixedRange.right
    return range(left, right + 1) if left <= right else range(left, right - 1, -1)


def _signal(kind: Any, name: str, wire: str, direction: Direction) -> Signal:
    kind = kind.canonicalType
    if kind.isIntegral:
        net = Net(wire, kind.bitWidth, direction)
        return _packed(kind, name, [Bit(net, k) for k in range(net.width)])
    if kind.kind.name == "FixedSizeUnpackedArrayType":
        elements = {
            k: _signal(kind.elementType, f"{name}[{k}]", f"{wire}[{k}]", direction)
            for k in _indices(kind)
        }
        return Signal(name, elements=elements)
    fields = {
        field.name: _signal(field.type, f"{name}.{field.name}", f"{wire}.{field.name}", direction)
        for field in (_fields(kind) if kind.isUnpackedStruct else ())
    }
    return Signal(name, fields=fields)


def _fields(kind: Any) -> list[Any]:
    return [member for member in kind if member.kind.name == "Field"]


def _packed(kind: Any, name: str, bits: Sequence[Bit]) -> Signal:
    kind = kind.canonicalType
    if kind.isScalar:
        return Signal(name, tuple(bits))
    width = kind.elementType.bitWidth if kind.isPackedArray else 1
    parts = {k: bits[n * width :][:width] for n, k in enumerate(reversed(_indices(kind)))}
    if width > 1:
        elements = {k: _packed(kind.elementType, f"{name}[{k}]", parts[k]) for k in _indices(kind)}
        return Signal(name, elements=elements)
    elements = {k: Signal(f"{name}[{k}]", tuple(parts[k])) for k in _indices(kind)}
    vector = as_vector(Signal(name, elements=elements), kind.isSigned)
    fields = {
        field.name: _packed(
            field.type, f"{name}.{field.name}", bits[field.bitOffset :][: field.type.bitWidth]
        )
        for field in (_fields(kind) if kind.isStruct or kind.isPackedUnion else ())
    }
    return replace(vector, fields=fields)
