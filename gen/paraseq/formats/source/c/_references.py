"""Which variables an expression of C may stand for, or point into."""

from collections.abc import Hashable, Iterable

from ..tables import Node, Ref, Refs, address_of, entry_of, holder_of, value_of
from ._declarations import Declarations
from ._library import CASTS, ENTRY_METHODS, HOLDING, POINTING, POINTING_METHODS, REFERRING
from ._names import NAMES, Type, declared_name, last_part, plain_name

# What is passed to a function through a pointer or an algorithm, and what such functions return.
PASSED, RETURNED = [Ref(("passed",))], [Ref(("returned",))]
_MOST_NAMESAKES = 16


def result_of(function: str) -> Refs:
    """A variable that holds the address of what a function returns."""
    return [Ref((function, "return"))]


def made_by(cast: Node) -> Refs:
    """A variable that holds the pointer that a cast makes of an integer."""
    return [Ref(cast)]


class References:
    def __init__(self, declarations: Declarations) -> None:
        self._symbols, self._functions = declarations.symbols, declarations.functions
        self.pointer_fields: dict[str, set[int]] = {}  # with their places in their structs
        self.reference_fields: dict[str, set[int]] = {}
        self._containers: set[str] = set()  # the names that only containers of numbers have
        others: set[str] = set()
        sharing: set[str] = set()
        for node, record in declarations.evaluator.records.items():
            for place, (name, kind) in enumerate(record.fields or ()):
                copies = kind.container and (kind.number or kind.complex) and not kind.may_share
                (self._containers if copies else sharing).add(name)
                if kind.reference:
                    self.reference_fields.setdefault(name, set()).add(place)
                is_a_pointer = kind.pointer and kind.depth and not kind.sizes
                if is_a_pointer and node.type != "union_specifier":
                    self.pointer_fields.setdefault(name, set()).add(place)
                else:
                    others.add(name)
        self._containers -= sharing
        for name in others:
            self.pointer_fields.pop(name, None)
        self._types: dict[Hashable, list[Type]] = {}
        for symbol in declarations.variables:
            self._types.setdefault(symbol.key, []).append(symbol.type)

    def of(self, node: Node) -> Refs:
        match node.type:
            case kind if kind in NAMES:
                symbol = self._symbols.get(node)
                refs = [Ref(symbol.key if symbol else last_part(node).text)]
                return entry_of(refs) if symbol and symbol.type.reference else refs
            case "subscript_expression":  # `2[a]` is `a[2]`
                is_swapped = node["argument"].type == "number_literal"
                return entry_of(
                    self.of(node["indices"].child(0) if is_swapped else node["argument"])
                )
            case "pointer_expression":
                refs = self.of(node["argument"])
                return address_of(refs) if "&" in node.marks else entry_of(refs)
            case "field_expression" if node["field"].text in self.pointer_fields:
                return [Ref(node["field"].text)]  # it points elsewhere than into its struct
            case "field_expression":
                own = [Ref(node["field"].text)]
                referred = entry_of(own) if node["field"].text in self.reference_fields else []
                return own + referred + entry_of(self.owner(node))
            case "parenthesized_expression" | "comma_expression":
                return self.of(node.child(-1))
            case "cast_expression":
                return self.of(node["value"]) + made_by(node)
            case "compound_literal_expression" | "initializer_pair":
                return self.of(node["value"])
            case "assignment_expression" | "update_expression" | "parameter_pack_expansion":
                return self.of(node.child(0))
            case "conditional_expression":
                return self.of(node["consequence"]) + self.of(node["alternative"])
            case "binary_expression":
                return self.pointers(self._operands(node))
            case "new_expression":
                return self.of(node["arguments"])
            case "initializer_list" | "argument_list":
                refs = self.pointers(self.of_all(node.children))
                return holder_of(refs) + (refs if self._may_be_a_span(node) else [])
            case "call_expression":
                return self._result(node)
        return []

    def of_all(self, nodes: Iterable[Node]) -> Refs:
        return [ref for node in nodes for ref in self.of(node)]

    def owner(self, member: Node) -> Refs:
        """The object in `a.b` or `a->b`."""
        refs = self.of(member["argument"])
        return entry_of(refs) if "->" in member.marks else refs

    def pointers(self, refs: Refs) -> Refs:
        """Their values, without those that are plain numbers and so lead nowhere."""
        return value_of([ref for ref in refs if not self.is_a_number(ref)])

    def is_a_number(self, ref: Ref) -> bool:
        types = self._types.get(ref.variable, ())[:_MOST_NAMESAKES]
        return 0 < len(types) < _MOST_NAMESAKES and all(
            kind.number and ref.shift >= kind.depth + kind.reference for kind in types
        )

    def holds_only_numbers(self, ref: Ref) -> bool:
        """Whether it is a container of numbers or a part of one, which copies what it is given."""
        types = self._types.get(ref.variable, ())[:_MOST_NAMESAKES]
        return 0 < len(types) < _MOST_NAMESAKES and all(
            kind.container and not kind.pointer and (kind.number or kind.complex) for kind in types
        )

    def is_an_address(self, ref: Ref) -> bool:
        types = self._types.get(ref.variable, ())[:_MOST_NAMESAKES]
        depths = (
            kind.depth + kind.reference + (kind.auto or (kind.pointer and not kind.depth))
            for kind in types
        )
        return ref.shift < max(depths, default=1)

    def is_a_copying_member(self, name: str) -> bool:
        return name in self._containers

    def is_a_container(self, ref: Ref) -> bool:
        """Whether it is a std::vector or the like, of which `auto` makes a copy."""
        types = self._types.get(ref.variable, ())
        is_itself = ref.floor < 0  # and not an iterator or an address
        return is_itself and len(types) == 1 and types[0].container and not types[0].pointer

    def is_called_through_a_variable(self, function: Node) -> bool:
        if function.type == "field_expression":
            return plain_name(function) not in self._functions
        symbol = self._symbols.get(function)
        return symbol.declared if symbol else function.type != "template_function"

    def _may_be_a_span(self, brackets: Node) -> bool:
        """Whether `{a, 8}` may itself point into `a`, and not only hold a pointer."""
        symbol = brackets.parent and self._symbols.get(declared_name(brackets.parent))
        is_other = symbol and (symbol.type.sizes or symbol.type.fields is not None)
        return len(brackets.children) <= 2 and not is_other

    def _operands(self, node: Node) -> Refs:
        refs = []
        while node.type == "binary_expression" and {"+", "-", "|"} & set(node.marks):
            refs += self.of(node["right"])
            node = node["left"]
        if node.type != "binary_expression":
            return refs + self.of(node)
        # The parser cannot know that `(address_t)&a` is a cast.
        is_cast = node["left"].type == "parenthesized_expression" and "&" in node.marks
        return refs + address_of(self.of(node["right"])) if is_cast else refs

    def _result(self, call: Node) -> Refs:
        function, arguments = call["function"], call["arguments"]
        name, first = plain_name(function), arguments.child(0)
        own = entry_of(result_of(name)) if name in self._functions else []
        if function.type == "field_expression":
            if name in ENTRY_METHODS:
                return own + entry_of(self.owner(function))
            return own + (value_of(self.owner(function)) if name in POINTING_METHODS else [])
        if name in REFERRING:
            refs = self.of_all(arguments.children)
            return refs + address_of(refs)
        if name in (*CASTS, "move", "forward") or function.type == "parenthesized_expression":
            return self.of(first) + RETURNED + made_by(call)
        if name == "va_arg":
            return entry_of(PASSED)
        if name == "get":
            return own + entry_of(self.of(first))
        if name in POINTING:
            return own + value_of(self.of(first))
        if name[:1].isupper() or name in HOLDING:  # it may be a constructor
            return own + self.of(arguments)
        return own or (RETURNED if self.is_called_through_a_variable(function) else [])
