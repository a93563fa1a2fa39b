//! A disassembler for golden tests, so that a change to the compiler or the optimiser shows as a
//! diff.

use std::{
    fmt::Write,
    ops::{Range, RangeInclusive},
};

use super::{
    ByConstant, Bytecode, Cold, Element, FIRST_CONSTANT, FIRST_TEMPORARY, MultiplyAdd, Op,
    Operands, Register, Scaled, Test,
};
use crate::base::slot::Slot;

impl Bytecode {
    pub(super) fn disassemble(&self, addresses: Range<usize>) -> String {
        let mut text = String::new();
        for address in addresses {
            let label = self.label(self.baseline(address));
            _ = writeln!(text, "{address:3} [{label:3}] {}", self.instruction(self.ops[address]));
        }
        text
    }

    fn instruction(&self, op: Op) -> String {
        let name = |register| self.register(register);
        let binary = |it: Operands, sign: &str| {
            format!("{} = {} {sign} {}", name(it.to), name(it.left), name(it.right))
        };
        let add = |it| binary(it, "+");
        let element =
            |it: Element| format!("{}[{}{:+}]", name(it.array), name(it.subscript), { it.offset });
        let load = |it: Element| format!("{} = {}", name(it.value), element(it));
        let store = |it: Element| format!("{} = {}", element(it), name(it.value));
        let scaled =
            |it: Scaled| format!("{} * {} + {}", name(it.value), name(it.scale), name(it.base));
        let test = |value, test: Test| match (range(test), range(test.negated())) {
            (Some(range), _) => format!("{} in {range:?}", name(value)),
            (_, Some(range)) => format!("{} not in {range:?}", name(value)),
            _ => format!("{} {} {}", name(value), relation(test), name(test.other)),
        };
        let branch = |value, it, target: u32| format!("if {} jump {target}", test(value, it));
        let on = |it: Operands, sign, test, target| {
            format!("{}; {}", binary(it, sign), branch(it.to, test, target))
        };
        let finish = |value: String, it: MultiplyAdd| {
            format!("{} = ({value}) * {} + {}", name(it.to), name(it.scale), name(it.base))
        };
        let divided =
            |it: ByConstant, sign| format!("{} {sign} constant {}", name(it.from), it.divisor);
        let byte = |[left, right]: [Register; 2]| format!("byte({} + {})", name(left), name(right));
        match op {
            Op::DivideBy(it) => format!("{} = {}", name(it.to), divided(it, "/")),
            Op::RemainderBy(it) => format!("{} = {}", name(it.to), divided(it, "%")),
            Op::DivideScaled(it, by) => {
                format!("{} = ({}) / constant {}", name(by.to), scaled(it), by.divisor)
            }
            Op::QuotientMultiplyAdd(it, multiply_add) => finish(divided(it, "/"), multiply_add),
            Op::ElementMultiplyAdd(it, multiply_add) | Op::AddElement(it, multiply_add) => {
                finish(element(it), multiply_add)
            }
            Op::PeekMultiplyAdd(address, multiply_add) => finish(byte(address), multiply_add),
            Op::Peek { to, address } => format!("{} = {}", name(to), byte(address)),
            Op::Poke { address, value, .. } => format!("{} = {}", byte(address), name(value)),
            Op::CheckElement(it) => format!("check {}", element(it)),
            Op::Until { value, test: it } => format!("until {}", test(value, it)),
            Op::Constant { to, value } => format!("{} = literal {value}", name(to)),
            Op::Move { to, from } => format!("{} = {}", name(to), name(from)),
            Op::Add(it) => add(it),
            Op::Subtract(it) => binary(it, "-"),
            Op::Multiply(it) => binary(it, "*"),
            Op::Divide(it) => binary(it, "/"),
            Op::RoundDown(it) => binary(it, "rounded to"),
            Op::Remainder(it) => binary(it, "%"),
            Op::Jump { target } => format!("jump {target}"),
            Op::Call { target } => format!("call {target}"),
            Op::JumpToLabel { label } => format!("jump to label {}", name(label)),
            Op::JumpScaled(it) => format!("jump to label {}", scaled(it)),
            Op::CallScaled(it) => format!("call label {}", scaled(it)),
            Op::AddScaled { to, scaled: it } => format!("{} = {}", name(to), scaled(it)),
            Op::Advance { counter, step, target } => {
                format!("{} += {}, or jump {target}", name(counter), name(step))
            }
            Op::LoadElement(it) => load(it),
            Op::StoreElement(it) => store(it),
            Op::Branch { value, test, target } => branch(value, test, target),
            Op::SumBranch { operands, test, target } => on(operands, "+", test, target),
            Op::DifferenceBranch { operands, test, target } => on(operands, "-", test, target),
            Op::ProductBranch { operands, test, target } => on(operands, "*", test, target),
            Op::RoundedBranch { operands, test, target } => {
                on(operands, "rounded to", test, target)
            }
            Op::ElementBranch { element, test, target } => {
                format!("{}; {}", load(element), branch(element.value, test, target))
            }
            Op::ElementsBranch { element: it, other, test, target } => {
                format!("if {} {} {} jump {target}", element(it), relation(test), element(other))
            }
            Op::PeekOrPoke { to, arguments } => {
                let sums =
                    arguments.map(|[left, right]| format!("{} + {}", name(left), name(right)));
                format!("{} = usr({})", name(to), sums.join(", "))
            }
            Op::AddUnless { sum, value, test: it } => {
                format!("{} unless {}", add(sum), test(value, it))
            }
            Op::AddThenAddUnless { first, sum, value, test: it } => {
                format!("{}; {} unless {}", add(first), add(sum), test(value, it))
            }
            Op::AddThenSumBranch { first, operands, test, target } => {
                format!("{}; {}", add(first), on(operands, "+", test, target))
            }
            Op::AddThenDifferenceBranch { first, operands, test, target } => {
                format!("{}; {}", add(first), on(operands, "-", test, target))
            }
            Op::StoreThenStep { element, counter } => {
                format!("{}; next {}", store(element), name(counter))
            }
            Op::StoreThenSumBranch { element, operands, test, target } => {
                format!("{}; {}", store(element), on(operands, "+", test, target))
            }
            Op::SumUntil { sum, value, test: it } => {
                format!("{}; until {}", add(sum), test(value, it))
            }
            Op::BranchTwice { first, second, targets } => {
                let [first, second] = [(first, targets[0]), (second, targets[1])]
                    .map(|(it, target)| branch(it.value, it.test(), target));
                format!("{first}; {second}")
            }
            Op::Cold(Cold::Builtin { call, .. }) => self.calls[call as usize].builtin.name(),
            Op::Cold(cold) => format!("{cold:?}"),
            other => format!("{other:?}"),
        }
    }

    fn register(&self, register: Register) -> String {
        match register {
            ..FIRST_TEMPORARY => self.listing.names[Slot::new(register.into())].into(),
            FIRST_TEMPORARY..FIRST_CONSTANT => format!("t{}", register - FIRST_TEMPORARY),
            _ => f64::from(self.constants[usize::from(register - FIRST_CONSTANT)]).to_string(),
        }
    }
}

fn relation(test: Test) -> String {
    let signs = [(-1, '<'), (1, '>'), (0, '=')];
    signs.iter().filter(|it| test.holds(it.0, 0)).map(|it| it.1).collect()
}

/// The values that pass a merged test, such as that of `IF X>10 IF X<40`.
fn range(test: Test) -> Option<RangeInclusive<i32>> {
    let is_merged =
        |it: &RangeInclusive<i32>| *it != (0..=0) && Test::within(it.clone()) == Some(test);
    test.passing(0).filter(is_merged)
}
