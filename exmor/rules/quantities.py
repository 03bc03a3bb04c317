"""Works out what the values in a comparison or an assignment mean, and whether their units fit.

Values that are compared, assigned or joined by + - abs min max are of one kind. The inputs and the
output among them say which, and so give `near` its meaning. * and / can change the kind, so each
of their operands is worked out by itself.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import isfinite

from exmor.control import Signal
from exmor.rules import syntax, tree, units
from exmor.rules.scope import Scope
from exmor.rules.units import DIMENSIONS, Dimension
from exmor.text.diagnostics import listing, shortened
from exmor.text.source import Findings, Span
from exmor.values import GROUPS, Group

LARGEST_NUMBER = 1e12

# Stands in for a value whose fault has been reported; nothing can be concluded from it.
FAULTY = tree.Remembered("", 0.0)


@dataclass
class _Kind:
    """What is known of some values that belong together. `witness` is how we know."""

    groups: list[Group] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)
    witness: str = ""
    around: "_Kind | None" = None  # the kind of the product that these are a factor of
    has_signal: bool = False
    has_unknown: bool = False

    @property
    def dimension(self) -> Dimension | None:
        return self.dimensions[0] if len(self.dimensions) == 1 else None

    def learn(self, name: str, dimension: Dimension | None, group: Group | None) -> None:
        if group and group not in self.groups:
            self.groups.append(group)
        if dimension and dimension not in self.dimensions:
            self.dimensions.append(dimension)
            self.witness = self.witness or name


class Quantities:
    """Turns written values into the tree's values. `reads` collects the inputs that they use."""

    def __init__(self, scope: Scope, findings: Findings) -> None:
        self.reads: set[str] = set()
        self._scope = scope
        self._findings = findings
        self._quote = findings.source.quote

    def resolve(
        self, expressions: Sequence[syntax.Expression], target: Signal | None = None
    ) -> tuple[list[tree.Value], Dimension | None]:
        """Resolve values that must be of one kind, and give their dimension if it is known.

        `target` is the signal that they are assigned to, if any.
        """
        kind = self._kind_of(expressions, target)
        return [self._value(expression, kind) for expression in expressions], kind.dimension

    def _kind_of(self, expressions: Sequence[syntax.Expression], target: Signal | None) -> _Kind:
        kind = _Kind()
        scope, inputs = self._scope, self._scope.vocabulary.inputs
        names = [name.text for name in _names_in(expressions)]
        signals = [inputs[name] for name in names if name in inputs]
        for signal in [target, *signals] if target else signals:
            kind.learn(signal.name, DIMENSIONS.get(signal.unit), GROUPS.get(signal.group or ""))
            kind.has_signal = True
        if kind.has_signal:
            return kind
        for name in names:
            owners = scope.owners(name)
            if len(owners) == 1 and not kind.groups:
                kind.learn(name, DIMENSIONS[owners[0].unit], owners[0])
            kind.has_unknown |= not owners and name not in scope.own
        return kind

    def _value(self, expression: syntax.Expression, kind: _Kind) -> tree.Value:
        match expression:
            case syntax.Name():
                return self._name(expression, kind)
            case syntax.Number():
                return self._number(expression, kind)
            case syntax.Brackets(inner=inner):
                return self._value(inner, kind)
            case syntax.Signed(negative=negative, operand=operand):
                value = self._value(operand, kind)
                return _function("-", [value]) if negative else value
            case syntax.Call():
                return self._call(expression, kind)
            case syntax.Sum(operands=[syntax.Name(text=first), syntax.Name(text=second)]) if (
                first not in self._scope.own and self._scope.owners(name := f"{first}_{second}")
            ):
                message = "A name is joined with _, as - subtracts."
                self._findings.error(expression.span, message, f"Write {name}.", name)
                return FAULTY
            case syntax.Sum(operands=operands):
                return self._arithmetic(expression, [self._value(o, kind) for o in operands])
            case syntax.Product():
                return self._product(expression, kind)
        message = f"{self._quote(expression.span)} is not a value."
        self._findings.error(expression.span, message, "Write a name or a number here.")
        return FAULTY

    def _number(self, number: syntax.Number, kind: _Kind) -> tree.Value:
        value = float(number.digits)
        if number.unit:
            factor, unit = units.UNITS[number.unit]
            value = float(f"{value * factor:.15g}")  # so that 1.1cm is exactly 11
            if not self._fits(number.span, DIMENSIONS[unit], kind):
                return FAULTY
        if value > LARGEST_NUMBER:
            self._findings.error(number.span, "This number is too large.", "Use a smaller one.")
            return FAULTY
        return tree.Constant(value)

    def _name(self, name: syntax.Name, kind: _Kind) -> tree.Value:
        scope, text = self._scope, name.text
        if owners := scope.owners(text):
            return self._named_value(name, owners, kind)
        scope.uses[name.span] = text
        if text in scope.vocabulary.inputs:
            self.reads.add(text)
            return tree.Input(text)
        if own := scope.own.get(text):
            if own.value is None or (
                own.dimension and not self._fits(name.span, own.dimension, kind)
            ):
                return FAULTY
            return tree.Remembered(text, own.value) if own.is_memory else tree.Constant(own.value)
        if text in scope.vocabulary.outputs:
            message = f"{text} is an output: rules set it, but cannot read it."
            hint = f"To remember it, add a line var last_{text} = 0 and set that as well."
            self._findings.error(name.span, message, hint)
        elif kind.has_signal:
            scope.report_unknown(name, kind.groups)
        else:
            scope.report_unknown(name, [], "" if kind.around else "input")
        return FAULTY

    def _named_value(self, name: syntax.Name, owners: list[Group], kind: _Kind) -> tree.Value:
        bare = name.text.rpartition(".")[2]
        if bare != name.text:
            fitting = owners if self._fits(name.span, DIMENSIONS[owners[0].unit], kind) else []
        else:
            fitting = [owner for owner in owners if owner in kind.groups]
            if not kind.groups:
                known = kind.dimensions
                fitting = [o for o in owners if not known or DIMENSIONS[o.unit] in known]
            if not fitting:
                self._report_mismatch(name.span, DIMENSIONS[owners[0].unit], kind)
            elif len(fitting) > 1 and not kind.has_unknown:
                self._report_ambiguous(name, fitting, kind)
        if len(fitting) != 1:
            return FAULTY
        self._scope.uses[name.span] = f"{fitting[0].name}.{bare}"
        return tree.Constant(self._scope.values[fitting[0].key(bare)])

    def _report_ambiguous(self, name: syntax.Name, owners: list[Group], kind: _Kind) -> None:
        meanings = listing([owner.noun for owner in owners])
        message = f"{name.text} is ambiguous here: it could be {meanings}."
        likely = [owner for owner in owners if kind.around and owner in kind.around.groups]
        forms = [f"{owner.name}.{name.text}" for owner in likely or owners]
        fix_text = forms[0] if len(forms) == 1 else None
        self._findings.error(name.span, message, f"Write {listing(forms)}.", fix_text)

    def _fits(self, span: Span, dimension: Dimension, kind: _Kind) -> bool:
        if not kind.dimensions:
            kind.learn(self._quote(span), dimension, None)
        elif dimension not in kind.dimensions:
            self._report_mismatch(span, dimension, kind)
            return False
        return True

    def _report_mismatch(self, span: Span, found: Dimension, kind: _Kind) -> None:
        noun, wanted = units.noun(found), kind.dimensions[0]
        message = f"{self._quote(span)} is {noun}, but {kind.witness} is {units.noun(wanted)}."
        names = kind.groups[0].recommended if kind.groups else []
        number = f"a number in {units.unit_of(wanted)}" if units.unit_of(wanted) else "a number"
        self._findings.error(span, message, f"Use {listing([*names, number])}.")

    def _call(self, call: syntax.Call, kind: _Kind) -> tree.Value:
        name, arguments = call.function.text, [self._value(a, kind) for a in call.arguments]
        if name not in tree.FUNCTIONS:
            message = f"There is no function {shortened(name)}."
            hint = "The functions are abs, min and max. To multiply, write * before the bracket."
            self._findings.error(call.function.span, message, hint)
        elif name == "abs" and len(arguments) > 1:
            self._findings.error(call.span, "abs takes one value.", "Write it like abs(alpha).")
        elif name != "abs" and len(arguments) < 2:
            hint = f"Write it like {name}(ir2, ir3)."
            self._findings.error(call.span, f"{name} takes two values or more.", hint)
        else:
            return _function(name, arguments)
        return FAULTY

    def _product(self, product: syntax.Product, kind: _Kind) -> tree.Value:
        factors, dimensions = [], []
        for operand in product.operands:
            own_kind = self._kind_of([operand], None)
            own_kind.around = kind
            factors.append(self._value(operand, own_kind))
            dimensions.append(own_kind.dimension)
        value = self._arithmetic(product, factors)
        # Beside an input, a plain number may be a gain with a unit of its own, as in phi=2*alpha.
        is_known = all(dimensions) or isinstance(value, tree.Constant)
        if is_known and any(isinstance(o, syntax.Number) and o.unit for o in product.operands):
            dimension = dimensions[0] or units.PLAIN
            for operator, other in zip(product.operators, dimensions[1:], strict=True):
                dimension = units.combined(dimension, operator.text, other or units.PLAIN)
            if dimension != units.PLAIN and not self._fits(product.span, dimension, kind):
                return FAULTY
        return value

    def _arithmetic(self, chain: syntax.Chain, operands: list[tree.Value]) -> tree.Value:
        steps = list(zip((o.text for o in chain.operators), operands[1:], strict=True))
        if ("/", tree.Constant(0)) in steps:
            hint = "Change the divisor. The robot stops when it gets here."
            self._findings.warning(chain.span, "This divides by zero.", hint)
        elif len(numbers := _constants(operands)) == len(operands):
            result = numbers[0]
            for operator, number in zip(chain.operators, numbers[1:], strict=True):
                result = tree.ARITHMETIC[operator.text](result, number)
            if isfinite(result):
                return tree.Constant(result)
            self._findings.error(chain.span, "This comes out too large.", "Use smaller numbers.")
            return FAULTY
        return tree.Arithmetic(operands[0], steps)


def _function(name: str, arguments: list[tree.Value]) -> tree.Value:
    if len(numbers := _constants(arguments)) == len(arguments):
        return tree.Constant(tree.FUNCTIONS[name](*numbers))
    return tree.Function(name, arguments)


def _constants(values: list[tree.Value]) -> list[float]:
    return [value.value for value in values if isinstance(value, tree.Constant)]


def _names_in(expressions: Sequence[syntax.Expression]) -> Iterator[syntax.Name]:
    """The names that are joined by + - abs min max."""
    for expression in expressions:
        match expression:
            case syntax.Name():
                yield expression
            case syntax.Brackets(inner=inner) | syntax.Signed(operand=inner):
                yield from _names_in([inner])
            case syntax.Sum(operands=members) | syntax.Call(arguments=members):
                yield from _names_in(members)
