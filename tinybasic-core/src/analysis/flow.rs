//! Reachability on the control-flow graph. The nodes are the program's lines, then the program's
//! end, then a dispatch node for each set of lines that computed jumps lead to.

use rustc_hash::FxHashMap;

use super::{
    hidden_jumps::meant_targets,
    values::{ComputedTarget, ComputedTargets, Set},
};
use crate::{
    lowered::{Action, Expr, Jump, Listing, LoopPairs, Relation},
    spec::builtin::Control,
};

#[derive(Debug)]
pub(super) struct Reachability {
    /// For each line, whether some path of known jumps reaches it from the first line, or from a
    /// subroutine that the host calls.
    pub(super) reached: Vec<bool>,
    /// As `reached`, but not through a computed jump with many possible values, such as
    /// `GOTO A*10` after `INPUT A`.
    pub(super) reached_narrowly: Vec<bool>,
    /// Whether a reached line could go anywhere, through an unknown jump, a poke or a syntax error.
    /// If so, `reached` is incomplete.
    pub(super) is_open: bool,
    /// As `is_open`, but not counting a peek or a poke.
    pub(super) has_unknown_jump: bool,
    /// For each line, whether it is reached without any doubtful edge.
    pub(super) must_reach: Vec<bool>,
    /// As `must_reach`, but with no GOSUB open.
    pub(super) in_main_program: Vec<bool>,
    /// For each line, whether a call by the host may run it.
    pub(super) in_host_call: Vec<bool>,
    /// For each line, whether control can fall through to the next line.
    pub(super) falls_through: Vec<bool>,
    /// Whether some run might never reach a syntax error.
    pub(super) may_avoid_errors: bool,
    /// For each line, whether a subroutine that the host calls can fall into it, with no jump.
    pub(super) is_overrun: Vec<bool>,
    backward: Adjacency,
}

/// Which paths [`Reachability::leading_to`] follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Paths {
    /// A GOSUB only goes on to the next statement.
    OverCalls,
    /// A GOSUB also leads into its subroutine.
    IntoCalls,
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    from: u32,
    to: u32,
    kind: EdgeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum EdgeKind {
    Direct,
    Call,
    /// A computed GOSUB that may never have this target.
    DoubtfulCall,
    /// The edge past a GOSUB, taken only if the subroutine at this node can return.
    After(u32),
    /// An edge that correct programs often never take, such as falling past `ON A GOTO 10,20` or a
    /// chain of IFs.
    Doubtful,
    /// An edge from the dispatch node of a large set of labels.
    Broad,
    /// The edge past a syntax error, which would exist if the error were fixed.
    Faulty,
}

impl EdgeKind {
    fn is_call(self) -> bool {
        matches!(self, EdgeKind::Call | EdgeKind::DoubtfulCall)
    }
}

impl Reachability {
    /// Builds the graph and searches it. Without `targets`, a computed jump is assumed to go
    /// anywhere, and a faulty jump adds no edge.
    pub(super) fn new(
        listing: &Listing,
        pairs: &LoopPairs,
        targets: Option<&ComputedTargets>,
    ) -> Reachability {
        let nodes = listing.entries.len() + 1;
        let mut graph = GraphBuilder {
            listing,
            pairs,
            targets,
            dispatch_nodes: FxHashMap::default(),
            dispatch_edges: Vec::new(),
            edges: Vec::with_capacity(2 * nodes),
            open: vec![false; nodes],
            returns: Vec::new(),
            exits: Vec::new(),
        };
        let mut falls_through = vec![false; nodes];
        let mut chain = IfChain::default();
        for (entry, falls) in falls_through.iter_mut().enumerate().take(nodes - 1) {
            *falls = graph.add_line(entry, &mut chain);
        }
        let GraphBuilder {
            mut edges,
            open,
            returns,
            mut exits,
            dispatch_nodes,
            dispatch_edges,
            ..
        } = graph;
        edges.extend(dispatch_edges);
        let (end, nodes) = (nodes - 1, nodes + dispatch_nodes.len());

        let backward = Adjacency::new(reversed(&edges, nodes), nodes);
        let can_return = backward.search(returns.clone(), |kind| !kind.is_call());
        let is_sure = |kind| match kind {
            EdgeKind::After(callee) => can_return[callee as usize],
            kind => !matches!(kind, EdgeKind::Doubtful | EdgeKind::DoubtfulCall | EdgeKind::Faulty),
        };

        let forward = Adjacency::new(edges, nodes);
        let called: Vec<_> = listing.host_subroutines().map(|it| it as u32).collect();
        let roots = [&[0], &called[..]].concat();
        let reached = forward.search(roots.clone(), |_| true);
        let mut is_overrun = vec![false; nodes];
        if !called.is_empty() {
            let is_own = |kind: EdgeKind| !kind.is_call() && is_sure(kind);
            let in_body = forward.search(called.clone(), is_own);
            for edge in forward.edges.iter().filter(|it| it.to == it.from + 1 && is_own(it.kind)) {
                let from = edge.from as usize;
                is_overrun[from + 1] |= in_body[from] && falls_through.get(from) == Some(&true);
            }
        }
        let mut in_host_call = forward.search(called, |_| true);
        let jumps_anywhere = |reached: &[bool]| reached.iter().zip(&open).any(|it| *it.0 && *it.1);
        let pokes = |reached: &[bool]| {
            reached.iter().zip(&listing.entries).any(|it| *it.0 && it.1.line.touches_memory)
        };
        if jumps_anywhere(&in_host_call) || pokes(&in_host_call) {
            in_host_call.fill(true);
        }
        exits.extend((!listing.rules().execution.needs_end).then_some(end));
        let faulty = || forward.edges.iter().filter(|edge| edge.kind == EdgeKind::Faulty);
        let may_avoid_errors = faulty().next().is_none() || {
            let returns =
                backward.search(returns, |kind| !kind.is_call() && kind != EdgeKind::Faulty);
            let soundly = forward.search(vec![0], |kind| match kind {
                EdgeKind::After(callee) => returns[callee as usize],
                kind => kind != EdgeKind::Faulty,
            });
            exits.iter().any(|&it| soundly[it]) || !faulty().any(|it| soundly[it.from as usize])
        };
        Reachability {
            may_avoid_errors,
            is_open: jumps_anywhere(&reached) || pokes(&reached),
            has_unknown_jump: jumps_anywhere(&reached),
            reached_narrowly: match dispatch_nodes.is_empty() {
                true => reached.clone(),
                false => forward.search(roots.clone(), |kind| kind != EdgeKind::Broad),
            },
            reached,
            in_host_call,
            must_reach: forward.search(roots, is_sure),
            in_main_program: forward
                .search(vec![0], |kind| kind != EdgeKind::Call && is_sure(kind)),
            falls_through,
            is_overrun,
            backward,
        }
    }

    /// For each line, whether a path leads from there to one of `goals`, through lines that all
    /// satisfy `passes`.
    pub(super) fn leading_to(
        &self,
        goals: impl IntoIterator<Item = usize>,
        paths: Paths,
        passes: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        let goals = goals.into_iter().filter(|&it| passes(it)).map(|it| it as u32).collect();
        self.backward.search_edges(goals, |edge| {
            (paths == Paths::IntoCalls || !edge.kind.is_call()) && passes(edge.to as usize)
        })
    }

    pub(super) fn may_reach(&self, entry: usize) -> bool {
        self.is_open || self.reached[entry]
    }
}

struct GraphBuilder<'a> {
    listing: &'a Listing,
    pairs: &'a LoopPairs,
    targets: Option<&'a ComputedTargets>,
    /// The dispatch node for each set of labels. `dispatch_edges` has the edges that leave these
    /// nodes.
    dispatch_nodes: FxHashMap<&'a Set, u32>,
    dispatch_edges: Vec<Edge>,
    /// The edges that leave lines, sorted by source.
    edges: Vec<Edge>,
    /// For each line, whether it has a syntax error, or a jump to an unknown or missing line.
    open: Vec<bool>,
    /// The lines that may RETURN.
    returns: Vec<u32>,
    /// The lines that may end the run, or jump to an unknown target.
    exits: Vec<usize>,
}

/// Consecutive lines such as `IF A<B GOTO 10` and `IF A>=B GOTO 20`, which together may cover every
/// case.
#[derive(Default)]
struct IfChain<'a> {
    length: usize,
    operands: Option<(&'a Expr, &'a Expr)>,
    /// Whether the chain has jumped away for less, for equal and for greater.
    covered: [bool; 3],
}

impl<'a> IfChain<'a> {
    fn extend(&mut self, left: &'a Expr, relation: Relation, right: &'a Expr) {
        if self.operands != Some((left, right)) || !left.is_simple() || !right.is_simple() {
            (self.operands, self.covered) = (Some((left, right)), [false; 3]);
        }
        (-1..)
            .zip(&mut self.covered)
            .for_each(|(difference, it)| *it |= relation.holds(difference, 0));
        self.length += 1;
    }
}

impl<'a> GraphBuilder<'a> {
    /// Adds a line's edges, and returns whether control can fall through to the next line.
    fn add_line(&mut self, entry: usize, chain: &mut IfChain<'a>) -> bool {
        let line = &self.listing.entries[entry].line;
        let (mut kind, mut skip, mut leaves) = (EdgeKind::Direct, None, false);
        let mut is_skipped = false;
        self.exits.extend(line.touches_memory.then_some(entry));
        for action in line.actions() {
            match action {
                Action::Rejoin => {
                    skip.take().into_iter().for_each(|skip| (kind, leaves) = (skip, false));
                    is_skipped = false;
                }
                _ if leaves || is_skipped => continue,
                Action::Guard(left, relation, right) => match left.constant().zip(right.constant())
                {
                    Some((left, right)) if relation.holds(left, right) => {}
                    Some(_) => is_skipped = true,
                    None => skip = skip.or(Some(kind)),
                },
                Action::Jump(jump, target) => {
                    let callee = self.add_jump(entry, *jump, target, kind);

                    kind = callee
                        .filter(|_| kind == EdgeKind::Direct)
                        .map_or(EdgeKind::Doubtful, EdgeKind::After);
                }
                Action::On(jump, _, targets) => {
                    targets.iter().for_each(|target| _ = self.add_jump(entry, *jump, target, kind));
                    kind = if *jump == Jump::Goto { EdgeKind::Doubtful } else { kind };
                }
                Action::For(_) | Action::Next(_) => {
                    self.pairs
                        .partner(entry)
                        .into_iter()
                        .for_each(|it| self.add(entry, it + 1, kind));
                }
                _ if action.control() == Control::Restarts => {
                    self.add(entry, 0, EdgeKind::Doubtful)
                }
                Action::Return => self.returns.push(entry as u32),
                _ if action.control() == Control::Pauses => kind = EdgeKind::Doubtful,
                Action::Fault(..) => (self.open[entry], kind) = (true, EdgeKind::Faulty),
                _ if action.leaves() => self.exits.push(entry),
                _ => {}
            }
            leaves |= action.leaves();
        }
        if self.targets.is_some() {
            for target in meant_targets(line, self.listing) {
                self.add(entry, target, EdgeKind::Faulty);
            }
        }

        let mut actions = line.actions();
        match actions.next() {
            Some(Action::Guard(left, relation, right)) if leaves => {
                chain.extend(left, *relation, right);
                if actions.any(|it| matches!(it, Action::Guard(..) | Action::Rejoin)) {
                    chain.covered = [false; 3];
                }
            }
            _ if line.is_comment() => {}
            _ => *chain = IfChain::default(),
        }
        let skip = match (chain.covered, chain.length) {
            ([true, true, true], _) => None,
            (_, 2..) => skip.map(|_| EdgeKind::Doubtful),
            _ => skip,
        };
        let kinds = [skip, (!leaves).then_some(kind)];
        kinds.into_iter().flatten().for_each(|kind| self.add(entry, entry + 1, kind));
        kinds != [None; 2]
    }

    fn add_jump(&mut self, entry: usize, jump: Jump, target: &Expr, kind: EdgeKind) -> Option<u32> {
        let sites = self.targets.map_or(&[][..], |it| it.in_entry(entry));
        if let Some(site) = sites.iter().find(|it| it.range == target.span.0)
            && let Some(dispatch_node) = self.dispatch_node(site)
        {
            let is_sure = site.must.is_some() && site.must == site.labels;
            let kind = match jump {
                Jump::Gosub if is_sure => EdgeKind::Call,
                Jump::Gosub => EdgeKind::DoubtfulCall,
                Jump::Goto if is_sure => kind,
                Jump::Goto => EdgeKind::Doubtful,
            };
            self.add(entry, dispatch_node as usize, kind);
            return Some(dispatch_node);
        }
        let Some(target) = target.constant().and_then(|label| self.listing.find(label)) else {
            self.open[entry] = true;
            self.exits.extend(target.constant().is_none().then_some(entry));
            return None;
        };
        self.add(entry, target, if jump == Jump::Gosub { EdgeKind::Call } else { kind });
        Some(target as u32)
    }

    /// The dispatch node for a computed jump's labels. `None` if too little is known, or the graph
    /// would grow quadratically.
    fn dispatch_node(&mut self, site: &'a ComputedTarget) -> Option<u32> {
        let (listing, labels) = (self.listing, site.labels.as_ref()?);
        if let Some(&known) = self.dispatch_nodes.get(labels) {
            return Some(known);
        }
        (!site.goes_anywhere(listing)
            && self.dispatch_edges.len() <= 4 * listing.entries.len() + 4096)
            .then_some(())?;
        let restarts = listing.rules().execution.jump_to_zero.is_some() && labels.contains(0);
        let entries: Vec<_> =
            site.target_entries(listing).into_iter().chain(restarts.then_some(0)).collect();
        (!entries.is_empty()).then_some(())?;
        let from = (listing.entries.len() + 1 + self.dispatch_nodes.len()) as u32;
        self.dispatch_edges.extend(entries.into_iter().map(|to| Edge {
            from,
            to: to as u32,
            kind: if labels.is_small() { EdgeKind::Direct } else { EdgeKind::Broad },
        }));
        self.dispatch_nodes.insert(labels, from);
        Some(from)
    }

    fn add(&mut self, from: usize, to: usize, kind: EdgeKind) {
        self.edges.push(Edge { from: from as u32, to: to as u32, kind });
    }
}

/// The edges turned round, and sorted by their new source with a counting sort.
fn reversed(edges: &[Edge], nodes: usize) -> Vec<Edge> {
    let mut free = group_starts(edges.iter().map(|it| it.to), nodes);
    let mut reversed = edges.to_vec();
    for &Edge { from, to, kind } in edges {
        reversed[free[to as usize] as usize] = Edge { from: to, to: from, kind };
        free[to as usize] += 1;
    }
    reversed
}

/// For each node, the index at which its group would start if `members` were sorted.
fn group_starts(members: impl Iterator<Item = u32>, nodes: usize) -> Vec<u32> {
    let mut starts = vec![0; nodes + 1];
    members.for_each(|node| starts[node as usize + 1] += 1);
    (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
    starts
}

#[derive(Debug)]
struct Adjacency {
    edges: Vec<Edge>,
    /// For each node, the index in `edges` of its first outgoing edge.
    starts: Vec<u32>,
}

impl Adjacency {
    fn new(edges: Vec<Edge>, nodes: usize) -> Adjacency {
        Adjacency { starts: group_starts(edges.iter().map(|it| it.from), nodes), edges }
    }

    fn search(&self, roots: Vec<u32>, follows: impl Fn(EdgeKind) -> bool) -> Vec<bool> {
        self.search_edges(roots, |edge| follows(edge.kind))
    }

    fn search_edges(&self, mut waiting: Vec<u32>, follows: impl Fn(&Edge) -> bool) -> Vec<bool> {
        let mut found = vec![false; self.starts.len() - 1];
        while let Some(node) = waiting.pop().map(|it| it as usize) {
            if !std::mem::replace(&mut found[node], true) {
                let edges = &self.edges[self.starts[node] as usize..self.starts[node + 1] as usize];
                waiting.extend(edges.iter().filter(|edge| follows(edge)).map(|edge| edge.to));
            }
        }
        found
    }
}
