"""The values of C's constant expressions, and the types that declarations give."""

import math
import re
from dataclasses import replace

from ..tables import (
    FixedPoint,
    Node,
    NoLiteral,
    NumberType,
    Runs,
    Value,
    as_integer,
    as_number,
    attempt,
    calculate,
    calculate_truncating,
    check_type,
    complex_number,
    is_number,
    negated,
    not_a_number,
    not_run,
    prefixed_word,
    square_root,
)
from ._names import (
    UNKNOWN,
    Scope,
    Size,
    Type,
    Undeclared,
    built_in,
    declared_name,
    has_storage_class,
    last_part,
    plain_name,
    spellings,
)

_CONSTANTS = {"I": 1j, "_Complex_I": 1j, "M_SQRT1_2": math.sqrt(0.5), "M_SQRT2": math.sqrt(2)}
_CONTAINERS = ("array", "vector", "valarray", "deque", "list", "initializer_list", "QVector")
_RECORDS = ("struct_specifier", "class_specifier", "union_specifier")


class Evaluator:
    """Evaluates constant expressions and types. The caller keeps `scope` up to date."""

    def __init__(self, runs: Runs, scope: Scope) -> None:
        self.runs = runs
        self.scope = scope
        self.records: dict[Node, Type] = {}  # the structs, classes and unions met so far

    def value(self, node: Node) -> Value:
        """Return an expression's value, or raise `NoLiteral`."""
        match node.type:
            case "number_literal" | "user_defined_literal":
                return _numeral(node)
            case "true" | "false":
                return int(node.type == "true")
            case "string_literal" | "concatenated_string":
                return "".join(re.findall(r'"((?:[^"\\]|\\.)*)"', node.text))
            case "identifier" | "qualified_identifier" | "type_identifier":
                return self._constant(node)
            case "parenthesized_expression" | "condition_clause" if len(node.children) == 1:
                return self.value(node.children[0])
            case "unary_expression":
                return self._unary(node.marks[0], self.value(node["argument"]))
            case "binary_expression":
                return self._binary(node)
            case "conditional_expression":
                taken = "consequence" if as_number(self.value(node["condition"])) else "alternative"
                return self.value(node[taken])
            case "cast_expression":
                return _cast(self.value(node["value"]), self.described(node["type"]))
            case "compound_literal_expression":
                return self._converted(self.described(node["type"]), node["value"], node)
            case "call_expression":
                return self._call(node)
            case "sizeof_expression":
                return self._size_of(node.child(0))
        raise not_a_number(node.text, node.line)

    def _constant(self, node: Node) -> Value:
        symbol = self.scope.symbol(*spellings(node))
        if symbol and is_number(symbol.constant):
            return symbol.constant
        if not symbol and node.text in _CONSTANTS:
            return _CONSTANTS[node.text]
        if not symbol and re.fullmatch("B[01]{8}", node.text):  # Arduino's
            return prefixed_word(f"0{node.text}")
        fault = not_a_number(node.text, node.line)
        is_here = symbol and symbol.declared and not isinstance(symbol.constant, Undeclared)
        if is_here:
            raise fault
        raise Undeclared(fault.problem, fault.line)

    def _unary(self, mark: str, operand: Value) -> Value:
        if mark == "~":
            return calculate("^", operand, -1)
        if mark in ("!", "not"):
            return int(not as_number(operand))
        return negated(operand) if mark == "-" else operand

    def _binary(self, node: Node) -> Value:
        mark = node.marks[0] if node.marks else ""
        left = node["left"]
        if mark in ("&&", "||"):
            return self._logical(mark, left, node["right"])
        # The parser cannot know that `(chip_t)-1` is a cast.
        may_be_a_cast = left.type == "parenthesized_expression" and mark in ("-", "+")
        if may_be_a_cast and (kind := self._named(left.child(0))):
            return _cast(self._unary(mark, self.value(node["right"])), kind)
        return calculate_truncating(mark, self.value(left), self.value(node["right"]))

    def _logical(self, mark: str, left: Node, right: Node) -> int:
        """Evaluate `&&` or `||`. One side may decide it, though the other is not known."""
        deciding = mark == "||"  # true decides `||`, and false decides `&&`
        sides = [attempt(self.value, left), attempt(self.value, right)]
        for side in sides:
            if is_number(side) and bool(as_number(side)) == deciding:
                return int(deciding)
        for side in sides:
            if isinstance(side, NoLiteral):
                raise side
        return int(not deciding)

    def _call(self, node: Node) -> Value:
        function = node["function"]
        arguments = node["arguments"]
        name = plain_name(function)
        first = arguments.child(0)
        if name in ("sqrt", "sqrtf"):
            return square_root(self.value(first))
        if name in ("size", "ssize"):
            return self._sizes(function.get("argument") or first)[0]
        if name == "static_cast":
            kind = self.described(last_part(function)["arguments"].child(0))
        elif re.fullmatch("CMPLXF?", name):
            kind = Type(complex=True)
        else:
            kind = self.type(function.child(0) if "parenthesized" in function.type else function)
        return self._converted(kind, arguments, function)

    def _converted(self, kind: Type, arguments: Node, name: Node) -> Value:
        """Evaluate a conversion such as `int8_t(1)` or `std::complex<float>{0, 1}`."""
        if kind.complex and len(arguments.children) == 2:
            real, imaginary = map(self.value, arguments.children)
            return complex_number(real, imaginary)
        if (kind.number or kind.complex) and not kind.sizes and len(arguments.children) == 1:
            return _cast(self.value(arguments.children[0]), kind)
        raise not_run(name.text, name.line)

    def _sizes(self, array: Node) -> list[int]:
        symbol = self.scope.symbol(array.text)
        sizes = [size for size in symbol.type.sizes if isinstance(size, int)] if symbol else []
        if not symbol or not sizes or len(sizes) < len(symbol.type.sizes):
            raise Undeclared(f"the size of {array.text[:40]} is not known", array.line)
        return sizes

    def _size_of(self, node: Node) -> int:
        """Evaluate `sizeof` of a type, an array, or an entry such as `a[0]` or `*a`."""
        name = re.sub(r"[\s()*]|\[.*", "", node.text)
        indices = node.text.count("[") + node.text.count("*")
        if symbol := self.scope.symbol(name):
            kind = symbol.type
        else:
            kind = self.scope.type(name) or built_in(name) or UNKNOWN
        sizes = [size for size in kind.sizes[indices:] if isinstance(size, int)]
        if not kind.number or len(sizes) < len(kind.sizes[indices:]):
            raise Undeclared(f"the size of {name[:40]} is not known", node.line)
        entry_bits = kind.number.bits or 32  # a real type counts as a float
        return math.prod(sizes) * max(entry_bits // 8, 1)

    def size(self, node: Node | None) -> Size:
        """Return an array's size, the fault in it, or None if it is left out."""
        if node is None:
            return None
        found = attempt(self.value, node["type"] if node.type == "type_descriptor" else node)
        return found if isinstance(found, NoLiteral) else as_integer(found)

    def described(self, node: Node) -> Type:
        """Return the type of a declaration's first declarator, or that of a cast."""
        if not node.get("type"):
            return self.type(node)
        return self.declared(self.base(node), node["declarator"])

    def base(self, declaration: Node) -> Type:
        """Return the type that stands before a declaration's declarators."""
        kind = self.type(declaration["type"])
        qualifiers = {child.text for child in declaration.all("type_qualifier")}
        return replace(kind, const=True) if qualifiers & {"const", "constexpr"} else kind

    def declared(self, kind: Type, declarator: Node) -> Type:
        """Return the type that a declarator such as `*a[8]` makes of the type before it."""
        while "declarator" in declarator.type and "binding" not in declarator.type:
            if "array" in declarator.type:
                sizes = (self.size(declarator.get("size")), *kind.sizes)
                kind = replace(kind, sizes=sizes, depth=kind.depth + 1, container=False)
            elif "reference" in declarator.type:
                kind = replace(kind, reference=True)
            elif "pointer" in declarator.type or "function" in declarator.type:
                kind = replace(kind, pointer=True, sizes=(), depth=kind.depth + 1)
            declarator = declarator.get("declarator") or declarator.child(0)
        return kind

    def _named(self, node: Node) -> Type | None:
        return self.scope.type(*spellings(node)) or built_in(last_part(node).text)

    def type(self, node: Node) -> Type:
        """Return the type that a name such as `int8_t` or `std::array<int, 8>` stands for."""
        last = last_part(node)
        if last.type.startswith("template_"):
            return self._template(last["name"].text, last["arguments"])
        if node.type in _RECORDS:
            return self._record(node)
        if node.type == "enum_specifier":
            return self.type(node["base"]) if node.get("base") else Type(NumberType(32))
        if node.type == "placeholder_type_specifier":
            return Type(known=False, auto=True)
        if last.text in ("string", "String", "string_view"):
            return Type(container=True)
        return self._named(node) or UNKNOWN

    def _template(self, name: str, arguments: Node) -> Type:
        first = arguments.child(0)
        if name in _CONTAINERS:
            entry = self.described(first)
            size = self.size(arguments.child(1)) if name == "array" else None
            return replace(entry, sizes=(size, *entry.sizes), depth=entry.depth + 1, container=True)
        if name in ("complex", "ac_complex"):
            return Type(complex=True, parts=self.described(first).number)
        if name in ("span", "reference_wrapper"):
            return Type(known=False, pointer=True)
        if name == "bitset":
            return Type(sizes=(self.size(first),), container=True)
        if re.fullmatch("(ac|ap|sc)_(big)?u?(int|fixed)(_fast)?", name):
            return self._hardware_type(name, arguments)
        return UNKNOWN

    def _hardware_type(self, name: str, arguments: Node) -> Type:
        """Return a type of HLS tools: `ap_int<W>`, `ap_fixed<W, I>` or the like.

        The `ac_` types take their sign as the next argument.
        """
        is_fixed = "fixed" in name
        bits = self.size(arguments.child(0))
        whole_bits = self.size(arguments.child(1)) if is_fixed else bits
        sign_place = 2 if is_fixed else 1
        signed: Size = int("u" not in name)
        if name.startswith("ac") and sign_place < len(arguments.children):
            signed = self.size(arguments.child(sign_place))
        if not (isinstance(bits, int) and isinstance(whole_bits, int) and isinstance(signed, int)):
            return UNKNOWN
        if not is_fixed:
            return Type(NumberType(min(max(bits, 1), 1024), bool(signed)))
        if not 0 < bits <= 512 or abs(whole_bits) > 512:
            return UNKNOWN
        end = 2.0 ** (whole_bits - 1 if signed else whole_bits)
        step = 2.0 ** (whole_bits - bits)
        rounds = bool(re.search("_RND|_TRN_ZERO", arguments.text))
        return Type(NumberType(fixed=FixedPoint(-end if signed else 0, end - step, step, rounds)))

    def _record(self, node: Node) -> Type:
        """Return the type of a struct, a class or a union."""
        if not node.get("body"):
            return self.scope.type(node["name"].text) or UNKNOWN
        if node not in self.records:
            fields = []
            for member in node["body"].all("field_declaration"):
                fields += self._fields(member)
            shares = any(kind.may_share for _, kind in fields)
            self.records[node] = Type(fields=tuple(fields), pointer=shares)
        return self.records[node]

    def _fields(self, member: Node) -> list[tuple[str, Type]]:
        """Return the fields of one declaration. Methods and static members are not fields."""
        is_static = has_storage_class(member, "static")
        fields = []
        for place, declarator in enumerate(member.children):
            if declarator.field != "declarator":
                continue
            following = member.child(place + 1)
            bits = self.size(following.child(0)) if following.type == "bitfield_clause" else None
            kind = self.declared(self.base(member), declarator)
            if kind.number and isinstance(bits, int) and 0 < bits <= 64:
                kind = replace(kind, number=kind.number._replace(bits=bits))
            if declarator.type != "function_declarator" and not is_static:
                fields.append((declared_name(declarator).text, kind))
        return fields


def _cast(value: Value, kind: Type) -> Value:
    if kind.number and not kind.complex and not kind.pointer:
        check_type(value, kind.number)
        if not kind.number.bits:
            return float(as_number(value).real)
    return value


def _numeral(node: Node) -> Value:
    text = node.text.replace("'", "")
    sign = -1 if text.startswith("-") else 1
    digits = text[1:] if text.startswith(("-", "+")) else text
    if word := prefixed_word(digits.rstrip("uUlL")):
        return word if sign > 0 else -word.value
    # 01 is 1 either way, but 0110 is octal, though it may be meant as bits.
    if found := re.fullmatch("(0?[0-7]|[1-9][0-9]{0,37}|[89])[uUlL]*", digits):
        return sign * int(found[1])
    real = r"(?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eEij]))(?:[eE][-+]?[0-9]+)?"
    if found := re.fullmatch(rf"({real})([fFlL]?[ij]?[fFlL]?)", digits):
        value = sign * float(found[1])
        is_imaginary = found[2].strip("fFlL")
        return value * 1j if is_imaginary else value
    raise not_a_number(node.text, node.line)
