//! Builds green trees from the bottom up.
//!
//! rowan's own builder interns every token and small node in a hash map, which dominated parse
//! time. Nearly all that repeats in BASIC is one character or one keyword, so a small direct-mapped
//! cache is enough.

use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::base::kind::SyntaxKind;

const SLOTS: usize = 256;

/// A builder that can be reused for many trees, which then share their common leaves.
#[derive(Default)]
pub(crate) struct TreeBuilder {
    /// The finished nodes and tokens that have no parent yet.
    parts: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// The cache: for each slot, the last token, and the last node that held only that token. Empty
    /// in a builder for a single line.
    recent: Vec<Option<(GreenToken, Option<GreenNode>)>>,
}

impl TreeBuilder {
    pub(crate) fn sharing() -> TreeBuilder {
        TreeBuilder { parts: Vec::new(), recent: vec![None; SLOTS] }
    }

    /// The position at which a node that starts now would begin, for [`Self::wrap`].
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

    /// Wraps everything added since `mark` in a node.
    pub(super) fn wrap(&mut self, mark: usize, kind: SyntaxKind) {
        let node = self.take(mark, kind);
        self.parts.push(node.into());
    }

    /// Wraps everything that is left in a root node, and returns the root.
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

/// The cache slot for a token. Each ASCII character has its own slot, and longer texts share the
/// rest by hash.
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
