//! Builds green trees from the bottom up.
//!
//! rowan's own builder hashes every token and small node to share it, which took most of the time
//! of a parse. Nearly all that repeats in BASIC is one character or one keyword, so small tables do.

use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::base::kind::SyntaxKind;

const SLOTS: usize = 256;

/// Reusable for any number of trees, which then share their common leaves.
#[derive(Default)]
pub(crate) struct TreeBuilder {
    /// Finished parts that have no parent yet.
    parts: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// The last token seen in each slot, and the last node that held only that token. It is
    /// empty in a builder for one line, which has little to share.
    recent: Vec<Option<(GreenToken, Option<GreenNode>)>>,
}

impl TreeBuilder {
    pub(crate) fn sharing() -> TreeBuilder {
        TreeBuilder { parts: Vec::new(), recent: vec![None; SLOTS] }
    }

    /// Where a node that starts now would begin.
    pub(super) fn mark(&self) -> usize {
        self.parts.len()
    }

    pub(super) fn token(&mut self, kind: SyntaxKind, text: &str) {
        let token = match self.recent.get_mut(slot(text)) {
            Some(Some((token, _))) if token.kind() == kind.into() && token.text() == text => {
                token.clone()
            }
            Some(recent) => recent.insert((GreenToken::new(kind.into(), text), None)).0.clone(),
            None => GreenToken::new(kind.into(), text),
        };
        self.parts.push(token.into());
    }

    /// Makes a node of all since `mark`.
    pub(super) fn wrap(&mut self, mark: usize, kind: SyntaxKind) {
        let node = self.take(mark, kind);
        self.parts.push(node.into());
    }

    /// Makes the root of all that is left.
    pub(super) fn finish(&mut self, kind: SyntaxKind) -> GreenNode {
        self.take(0, kind)
    }

    fn take(&mut self, mark: usize, kind: SyntaxKind) -> GreenNode {
        if let [NodeOrToken::Token(only)] = &self.parts[mark..]
            && let Some(Some((token, leaf))) = self.recent.get_mut(slot(only.text()))
            && std::ptr::eq(&**token, &**only)
        {
            self.parts.pop();
            leaf.take_if(|leaf| leaf.kind() != kind.into());
            return leaf
                .get_or_insert_with(|| GreenNode::new(kind.into(), [token.clone().into()]))
                .clone();
        }
        GreenNode::new(kind.into(), self.parts.drain(mark..))
    }
}

/// A single ASCII character has a slot to itself, and longer texts share the rest.
fn slot(text: &str) -> usize {
    match text.as_bytes() {
        [only] => usize::from(*only),
        [first, .., last] => {
            SLOTS / 2
                + (usize::from(*first) * 31 + usize::from(*last) * 7 + text.len()) % (SLOTS / 2)
        }
        [] => 0,
    }
}
