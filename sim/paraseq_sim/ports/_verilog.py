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
    """Return the ports of the design's top.

    slang is stricter than the simulators, so only an error in those ports counts here.
    """
    top_parameters = {name: value for name, value in design.parameters.items() if "." not in name}
    compilation = _compilation(design, design.top, top_parameters)
    tops = [top for top in compilation.getRoot().topInstances if top.name == design.top]
    if not tops:
        raise _error(compilation, f"the files have no top {design.top}; correct --top")
    body = tops[0].body
    port_parameters = _interface_parameters(design, body)
    _check_settable(top_parameters, body, "the top")
    if port_parameters:
        # slang gives a top's interfaces their defaults, so the design has to be below the top.
        shell = _shell(design.top, top_parameters, body, port_parameters)
        compilation = _compilation(design, _SHELL, {}, shell)
        body = compilation.getRoot().topInstances[0].body.find(_SHELL).body

    reader = _Reader()
    ports = {}
    connections = {}
    for k, port in enumerate(body.portList):
        wire = f"port{k}_{port.name if port.name.isidentifier() else ''}"
        if port.kind.name == "InterfacePort":
            if port.connection[0] is None:
                problem = f"the interface of the port {port.name} is not known"
                raise _error(compilation, f"{problem}; add its file with --rtl")
            ports[port.name] = reader.interface_port(port, wire, port_parameters.get(port.name, {}))
        elif port.type.isError:
            raise _error(compilation, f"the type of the port {port.name} is not known")
        else:
            ports[port.name] = reader.port(port, port.name, wire)
        if port.name:
            connections[port.name] = wire

    declarations = {
        "wires": reader.declarations,
        "connections": connections,
        "overrides": _overrides(top_parameters),
    }
    error = None
    if any(diagnostic.isError() for diagnostic in compilation.getParseDiagnostics()):
        error = _error(compilation, "its syntax is wrong")
    return Interface(design.top, ports, is_vhdl=False, declarations=declarations, error=error)


def _check_settable(names: Iterable[str], body: Any, owner: str) -> None:
    settable = [parameter.name for parameter in body.parameters if not parameter.isLocalParam]
    for name in names:
        if name not in settable:
            has = f"; it has {', '.join(settable)}" if settable else ""
            raise InputError(f"{owner} has no parameter {name} that can be set{has}", "parameter")


def _interface_ports(body: Any) -> dict[str, Any]:
    ports = [port for port in body.portList if port.kind.name == "InterfacePort"]
    return {port.name: port for port in ports if port.interfaceDef and not port.declaredRange}


def _interface_parameters(design: Design, body: Any) -> dict[str, dict[str, str]]:
    """Return, for each interface port, the parameters that are given as PORT.NAME."""
    ports = _interface_ports(body)
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for given, value in design.parameters.items():
        if "." not in given:
            continue
        port, _, name = given.partition(".")
        if port not in ports:
            has = f"; it has {', '.join(ports)}" if ports else ""
            raise InputError(f"the top has no interface port {port}{has}", "parameter")
        _check_settable([name], ports[port].connection[0].body, port)
        found[port][name] = value
    return found


def _overrides(parameters: Mapping[str, str]) -> str:
    """Return the `#(...)` of an instance, or "" if there are no parameters."""
    values = ", ".join(f".{name}({value})" for name, value in parameters.items())
    return f"#({values}) " if values else ""


def _shell(
    top: str,
    top_parameters: Mapping[str, str],
    body: Any,
    port_parameters: Mapping[str, Mapping[str, str]],
) -> str:
    """Return a module that instantiates the top, and an interface for each of its ports."""
    ports = _interface_ports(body)
    interfaces = "".join(
        f"{port.interfaceDef.name} {_overrides(port_parameters.get(name, {}))}{name} ();"
        for name, port in ports.items()
    )
    connections = ", ".join(f".{name}({name})" for name in ports)
    instance = f"{top} {_overrides(top_parameters)}{_SHELL} ({connections});"
    return f"module {_SHELL}; {interfaces} {instance} endmodule"


def _compilation(design: Design, top: str, parameters: Mapping[str, str], more: str = "") -> Any:
    """Return slang's compilation of the design. `more` is Verilog text that is added to it."""
    import pyslang

    flags = pyslang.ast.CompilationFlags
    options = pyslang.ast.CompilationOptions()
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
    tree = parse_verilog(design)
    compilation.addSyntaxTree(tree)
    if more:
        compilation.addSyntaxTree(pyslang.syntax.SyntaxTree.fromText(more, tree.sourceManager))
    return compilation


def _error(compilation: Any, problem: str) -> CompileError:
    """Return an error that states the problem, and quotes slang's first messages."""
    import pyslang

    sources = compilation.sourceManager
    lines = []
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
        """Declare a wire of the port's type, and return the port as a signal on that wire."""
        element = port.type
        dimensions = ""
        while element.canonicalType.kind.name == "FixedSizeUnpackedArrayType":
            array = element.canonicalType
            dimensions += f"[{array.range.left}:{array.range.right}]"
            element = array.elementType
        # Any packed type connects to a plain vector, but not as the element of an unpacked array.
        takes_a_vector = element.isIntegral and (element.isSimpleBitVector or not dimensions)
        if takes_a_vector:
            signed = " signed" if element.isSigned else ""
            declared = f"wire{signed} [{element.bitWidth - 1}:0]"
        else:
            declared = str(element)
        self.declarations.append(f"{declared} {wire}{dimensions};")
        return _signal(port.type, name, wire, _direction(port))

    def interface_port(self, port: Any, wire: str, parameters: Mapping[str, str]) -> Signal:
        """Declare an instance of the port's interface, and return it as a record of signals."""
        instance = port.connection[0]
        if instance.kind.name == "InstanceArray":
            raise InputError(
                f"{port.name} is an array of interfaces, which the bench cannot drive; "
                "wrap the design in a top that has single interfaces or plain ports"
            )
        symbols = {symbol.name: symbol for symbol in instance.body}
        modport = symbols.get(port.modport) or ()
        directions = {symbol.name: _direction(symbol) for symbol in modport if symbol.isValue}

        # An interface's own inputs, such as its clock, are driven through its ports.
        inputs = {own.name: own for own in instance.body.portList if _direction(own) == "input"}
        fields = {}
        for name, own in inputs.items():
            fields[name] = self.port(own, f"{port.name}.{name}", f"{wire}_{name}")
        connections = ", ".join(f".{name}({wire}_{name})" for name in inputs)
        self.declarations.append(
            f"{port.interfaceDef.name} {_overrides(parameters)}{wire} ({connections});"
        )

        for symbol in instance.body:
            name = symbol.name
            is_signal = symbol.kind.name in ("Variable", "Net") and name not in inputs
            is_visible = name in directions or not port.modport
            if is_signal and is_visible:
                direction = directions.get(name, "inout")
                fields[name] = _signal(
                    symbol.type, f"{port.name}.{name}", f"{wire}.{name}", direction
                )
        return Signal(port.name, fields=fields)


def _direction(port: Any) -> Direction:
    return _DIRECTIONS.get(port.direction.name, "inout")


def _indices(array: Any) -> range:
    """Return an array's indices, from left to right."""
    left = array.fixedRange.left
    right = array.fixedRange.right
    if left <= right:
        return range(left, right + 1)
    return range(left, right - 1, -1)


def _signal(kind: Any, name: str, wire: str, direction: Direction) -> Signal:
    """Return the signal for a value of slang's type `kind`, which the harness calls `wire`."""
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
    fields = {}
    if kind.isUnpackedStruct:
        for field in _fields(kind):
            suffix = f".{field.name}"
            fields[field.name] = _signal(field.type, name + suffix, wire + suffix, direction)
    return Signal(name, fields=fields)


def _fields(kind: Any) -> list[Any]:
    return [member for member in kind if member.kind.name == "Field"]


def _packed(kind: Any, name: str, bits: Sequence[Bit]) -> Signal:
    """Return the signal for a packed type, whose elements and fields are slices of `bits`."""
    kind = kind.canonicalType
    if kind.isScalar:
        return Signal(name, tuple(bits))

    width = kind.elementType.bitWidth if kind.isPackedArray else 1
    indices = _indices(kind)
    slices = {}
    for place, index in enumerate(reversed(indices)):  # the rightmost element has the lowest bits
        slices[index] = bits[place * width : (place + 1) * width]
    if width > 1:
        elements = {k: _packed(kind.elementType, f"{name}[{k}]", slices[k]) for k in indices}
        return Signal(name, elements=elements)

    elements = {k: Signal(f"{name}[{k}]", tuple(slices[k])) for k in indices}
    vector = as_vector(Signal(name, elements=elements), kind.isSigned)
    fields = {}
    if kind.isStruct or kind.isPackedUnion:
        for field in _fields(kind):
            field_bits = bits[field.bitOffset : field.bitOffset + field.type.bitWidth]
            fields[field.name] = _packed(field.type, f"{name}.{field.name}", field_bits)
    return replace(vector, fields=fields)
