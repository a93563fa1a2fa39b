//! Finds operators that mean something else, or group differently, than in most BASICs.

use super::{Checker, MisreadingKind::OtherMeaning};
use crate::{
    base::kind::SyntaxKind::{
        self, BinaryExpr, CodedLiteral, DecimalLiteral, Equal, Literal, Minus, ParenExpr, Plus,
        PrintKw, Slash, Star, StepKw, ToKw, VariableRef, WordKw,
    },
    syntax::{
        SyntaxNode,
        ast::{self, AstNode},
        text_range,
    },
};

impl Checker<'_> {
    /// Palo Alto takes a period for an abbreviation wherever it can, so `3.14` is `3>=14`,
    /// `A<.5` is `A<=5`, and `STEP.5` is `STEP 5`.
    pub(super) fn decimal_points(&mut self, line: &SyntaxNode) {
        if !(self.grammar.spacing.loose_abbreviations && self.text.contains('.')) {
            return;
        }
        let is_digit = |it: char| it.is_ascii_digit();
        for token in line.descendants_with_tokens().filter_map(|it| it.into_token()) {
            let Some(written) = token.text().strip_suffix('.') else { continue };
            let Some(meaning) = self.grammar.canonical(token.kind()) else { continue };
            let point = usize::from(token.text_range().end()) - 1;
            let start = self.text[..point].trim_end_matches(is_digit).len();
            let end = self.text.len() - self.text[point + 1..].trim_start_matches(is_digit).len();
            let takes_value = matches!(token.kind(), PrintKw | ToKw | StepKw);
            let is_spare = takes_value && written.eq_ignore_ascii_case(&meaning);
            if (token.kind().is_relation() || is_spare) && end - start > 1 {
                let (dialect, read) = (self.dialect, token.text());
                let message = format!(
                    "{dialect} has only whole numbers, and reads the `{read}` of this decimal as `{meaning}`"
                );
                self.add(OtherMeaning, text_range(start, end), message);
            }
        }
    }

    /// Where a comparison is a value, as in Level I, `A=B=0` leaves B alone and sets A to 1 or 0.
    pub(super) fn chained_assignment(&mut self, statement: &SyntaxNode) {
        let comparisons = statement.children().filter(|it| operator(it) == Some(Equal));
        for value in comparisons {
            let operands: Vec<_> = value.children().map(|it| it.kind()).collect();
            if let [VariableRef, Literal | DecimalLiteral] = operands[..] {
                let message = "the second `=` compares, so this stores 1 or 0: assign each variable by itself, or put the comparison in parentheses";
                self.add(OtherMeaning, value.text_range(), message.into());
            }
        }
    }

    /// NIBL reads `IF A=1 OR B` as `A=(1 OR B)`, and MINOL reads `2+3*4` as `(2+3)*4`.
    pub(super) fn precedence(&mut self, node: &SyntaxNode) {
        let operators = &self.grammar.operators;
        if operators.precedence && operators.adding.is_empty() {
            return;
        }
        let (Some(left), Some(right)) = (node.first_child(), node.children().nth(1)) else {
            return;
        };
        let (own, dialect) = (ast::first_token_kind(node), self.dialect);
        if own.is_relation() {
            // `IF A=B AND 15` and `IF B AND 15=A` mask bits, as they are meant to.
            let is_mask = || {
                let operands: Vec<_> = right.children().collect();
                operands.iter().any(|it| it.kind() == CodedLiteral)
                    || matches!(&operands[..], [value, mask] if value.kind() != Literal && mask.kind() == Literal)
            };
            let word = operator_word(&right).filter(|_| !is_mask()).or_else(|| {
                operator_word(&left).filter(|_| left.children().any(|it| is_test(&it)))
            });
            if let Some(word) = word {
                let message = format!(
                    "{word} binds more tightly than a comparison in {dialect}: write (A=1) {word} (B=2)"
                );
                let range = left.text_range().cover(right.text_range());
                self.add(OtherMeaning, range, message);
            }
        } else if !operators.precedence
            && matches!((operator(&left), own), (Some(Plus | Minus), Star | Slash))
            && left.children().chain([right]).all(|it| it.kind() == Literal)
        {
            let message = format!(
                "{dialect} works from left to right, so `*` and `/` do not go first: reorder this"
            );
            self.add(OtherMeaning, node.text_range(), message);
        }
    }

    /// NIBL's NOT turns over bits, so `IF NOT (A=1)` always holds, and `IF NOT A=1` hardly ever.
    pub(super) fn negated_test(&mut self, call: &SyntaxNode) {
        let is_not = ast::with_first_word(call, |_, name| name.eq_ignore_ascii_case("NOT"));
        if !is_not || self.grammar.operators.multiplying.is_empty() {
            return;
        }
        let Some(user) = call.ancestors().skip(1).find(|it| it.kind() != ParenExpr) else { return };
        // `NOT (A=1) AND (B=2)` is correct, because the AND masks off the high bits.
        let is_masked = operator_word(&user).as_deref() == Some("AND");
        let takes_test = call.children().any(|it| is_test(&it)) && !is_masked;
        let starts_test =
            ast::first_token_kind(&user).is_relation() && user.first_child().as_ref() == Some(call);
        if takes_test || starts_test {
            let message = format!(
                "NOT turns over the bits of one value in {}, and does not negate a test: write the opposite comparison",
                self.dialect
            );
            self.add(OtherMeaning, call.text_range(), message);
        }
    }
}

fn operator(node: &SyntaxNode) -> Option<SyntaxKind> {
    (node.kind() == BinaryExpr).then(|| ast::first_token_kind(node))
}

/// AND or OR, if that is the node's operator.
fn operator_word(node: &SyntaxNode) -> Option<String> {
    let token = ast::BinaryExpr::cast(node.clone())?.operator()?;
    (token.kind() == WordKw).then(|| token.text().to_ascii_uppercase())
}

/// Whether the node is a comparison in parentheses.
fn is_test(node: &SyntaxNode) -> bool {
    node.kind() == ParenExpr
        && node.first_child().as_ref().and_then(operator).is_some_and(SyntaxKind::is_relation)
}
