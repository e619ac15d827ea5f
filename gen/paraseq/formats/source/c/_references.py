"""Which variables an expression of C may stand for, or point into."""

from collections.abc import Hashable, Iterable, Mapping

from ..tables import Node, Ref, Refs, address_of, entry_of, holder_of, value_of
from ._declarations import Declarations
from ._library import CASTS, ENTRY_METHODS, HOLDING, POINTING, POINTING_METHODS, REFERRING
from ._names import NAMES, Type, declared_name, last_part, plain_name

# What is passed to a function through a pointer or an algorithm, and what such functions return.
PASSED = [Ref(("passed",))]
RETURNED = [Ref(("returned",))]
_MOST_OF_ONE_NAME = 16  # variables; with this many, their types are not looked at


def result_of(function: str) -> Refs:
    """Return a made-up variable that holds the address of a function's result."""
    return [Ref((function, "return"))]


def made_by(cast: Node) -> Refs:
    """Return a made-up variable that holds the pointer that a cast makes of an integer."""
    return [Ref(cast)]


class References:
    """Gives the refs of expressions, and says what their variables' types allow."""

    def __init__(self, declarations: Declarations) -> None:
        self._symbols = declarations.symbols
        self._functions = declarations.functions
        # Fields of one name count as one variable, whatever their struct.
        self.pointer_fields: dict[str, set[int]] = {}  # with their places in their structs
        self.reference_fields: dict[str, set[int]] = {}
        self._container_fields: set[str] = set()  # the names that only containers of numbers have
        self._sort_fields(declarations.evaluator.records)
        self._types: dict[Hashable, list[Type]] = {}
        for symbol in declarations.variables:
            self._types.setdefault(symbol.key, []).append(symbol.type)

    def _sort_fields(self, records: Mapping[Node, Type]) -> None:
        not_pointers: set[str] = set()
        not_containers: set[str] = set()
        for node, record in records.items():
            for place, (name, kind) in enumerate(record.fields or ()):
                if kind.container and (kind.number or kind.complex) and not kind.may_share:
                    self._container_fields.add(name)
                else:
                    not_containers.add(name)
                if kind.reference:
                    self.reference_fields.setdefault(name, set()).add(place)
                is_a_pointer = kind.pointer and kind.depth and not kind.sizes
                if is_a_pointer and node.type != "union_specifier":
                    self.pointer_fields.setdefault(name, set()).add(place)
                else:
                    not_pointers.add(name)
        self._container_fields -= not_containers
        for name in not_pointers:
            self.pointer_fields.pop(name, None)

    def of(self, node: Node) -> Refs:
        """Return the variables that an expression may stand for, or point into."""
        match node.type:
            case kind if kind in NAMES:
                symbol = self._symbols.get(node)
                refs = [Ref(symbol.key if symbol else last_part(node).text)]
                return entry_of(refs) if symbol and symbol.type.reference else refs
            case "subscript_expression":  # `2[a]` is `a[2]`
                is_swapped = node["argument"].type == "number_literal"
                array = node["indices"].child(0) if is_swapped else node["argument"]
                return entry_of(self.of(array))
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
                return holder_of(refs) + refs if self._may_be_a_span(node) else holder_of(refs)
            case "call_expression":
                return self._result(node)
        return []

    def of_all(self, nodes: Iterable[Node]) -> Refs:
        return [ref for node in nodes for ref in self.of(node)]

    def owner(self, member: Node) -> Refs:
        """Return the refs of the object in `a.b` or `a->b`."""
        refs = self.of(member["argument"])
        return entry_of(refs) if "->" in member.marks else refs

    def pointers(self, refs: Refs) -> Refs:
        """Return the refs as values, without the plain numbers, which point nowhere."""
        return value_of([ref for ref in refs if not self.is_a_number(ref)])

    def is_a_number(self, ref: Ref) -> bool:
        """Return whether it is one number, and not an array or a pointer."""
        types = self._few_types(ref)
        return bool(types) and all(kind.number and ref.shift >= _levels(kind) for kind in types)

    def holds_only_numbers(self, ref: Ref) -> bool:
        """Return whether it is in a container of numbers, which copies what it is given."""
        types = self._few_types(ref)
        return bool(types) and all(
            kind.container and not kind.pointer and (kind.number or kind.complex) for kind in types
        )

    def is_an_address(self, ref: Ref) -> bool:
        """Return whether its value may be an address."""
        depths = []
        for kind in self._types.get(ref.variable, ())[:_MOST_OF_ONE_NAME]:
            may_hide_a_pointer = kind.auto or (kind.pointer and not kind.depth)
            depths.append(_levels(kind) + 1 if may_hide_a_pointer else _levels(kind))
        return ref.shift < max(depths, default=1)

    def is_a_copying_member(self, name: str) -> bool:
        """Return whether every field of this name is a container of numbers."""
        return name in self._container_fields

    def _few_types(self, ref: Ref) -> list[Type]:
        """Return the types of the variables with this key, or none if they are too many."""
        types = self._types.get(ref.variable, [])
        return types if len(types) < _MOST_OF_ONE_NAME else []

    def is_a_container(self, ref: Ref) -> bool:
        """Return whether it is a std::vector or the like, of which `auto` makes a copy."""
        types = self._types.get(ref.variable, ())
        is_itself = ref.floor < 0  # and not an iterator or an address
        return is_itself and len(types) == 1 and types[0].container and not types[0].pointer

    def is_called_through_a_variable(self, function: Node) -> bool:
        """Return whether a call goes through a pointer or an object."""
        if function.type == "field_expression":
            return plain_name(function) not in self._functions
        symbol = self._symbols.get(function)
        return symbol.declared if symbol else function.type != "template_function"

    def _may_be_a_span(self, brackets: Node) -> bool:
        """Return whether `{a, 8}` may itself point into `a`, and not only hold a pointer."""
        symbol = brackets.parent and self._symbols.get(declared_name(brackets.parent))
        is_other = symbol and (symbol.type.sizes or symbol.type.fields is not None)
        return len(brackets.children) <= 2 and not is_other

    def _operands(self, node: Node) -> Refs:
        """Return the refs of the terms of a sum such as `a + 4`."""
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
        """Return the refs of a call's result."""
        function = call["function"]
        arguments = call["arguments"]
        name = plain_name(function)
        first = arguments.child(0)
        own = entry_of(result_of(name)) if name in self._functions else []
        if function.type == "field_expression":
            if name in ENTRY_METHODS:
                return own + entry_of(self.owner(function))
            if name in POINTING_METHODS:
                return own + value_of(self.owner(function))
            return own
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
        if not own and self.is_called_through_a_variable(function):
            return RETURNED
        return own


def _levels(kind: Type) -> int:
    """Return how many indices lead to a type's numbers. A reference counts as a pointer."""
    return kind.depth + 1 if kind.reference else kind.depth
