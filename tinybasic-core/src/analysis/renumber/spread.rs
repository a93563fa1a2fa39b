//! Numbers the lines in the gaps between pinned labels.

use super::{Obstacle, ObstacleKind, Pins, Renumbering, Slot};
use crate::analysis::Analysis;

/// The lines that share a label, and how many labels the unlabelled lines after them imply.
struct Group {
    slots: Vec<usize>,
    implied: u32,
}

/// Consecutive lines to number, with labels in `first..end`.
struct Gap<'a> {
    groups: &'a [Group],
    pins: &'a Pins,
    first: u32,
    end: u32,
}

impl Analysis {
    pub(super) fn spread(
        &self,
        slots: &mut [Slot],
        request: &Renumbering,
        pins: &Pins,
    ) -> Result<(), Obstacle> {
        let mut order: Vec<_> = (0..slots.len()).collect();
        order.sort_by_key(|&it| slots[it].old);
        let groups: Vec<_> = order
            .chunk_by(|&a, &b| slots[a].old == slots[b].old)
            .map(|it| Group {
                slots: it.into(),
                implied: self.implied_labels(slots[it[0]].line + 1),
            })
            .collect();
        slots.iter_mut().for_each(|slot| slot.new = slot.old);
        let stays: Vec<_> = groups
            .iter()
            .map(|it| !slots[it.slots[0]].chosen || pins.meets(slots[it.slots[0]].old, it.implied))
            .collect();
        let (mut start, highest) = (0, u32::from(self.options().highest_label));
        for run in stays.chunk_by(|a, b| a == b) {
            let range = start..start + run.len();
            start = range.end;
            if run[0] {
                continue;
            }
            let label = |index: usize| slots[groups[index].slots[0]].old;
            let before = range
                .start
                .checked_sub(1)
                .map_or(self.implied_labels(0), |it| label(it) + groups[it].implied);
            let end = if range.end < groups.len() { label(range.end) } else { highest + 1 };
            let gap = Gap { groups: &groups[range.clone()], pins, first: before + 1, end };
            let Some(labels) = gap.labels(request) else {
                let (slot, count, first) =
                    (&slots[groups[range.start].slots[0]], run.len(), gap.first.max(request.start));
                let limit = if end > highest {
                    format!("the highest, {highest}")
                } else {
                    format!("line {end}, which keeps its number")
                };
                let lines = if count == 1 { "this line".into() } else { format!("{count} lines") };
                return Err(self.obstacle(
                    ObstacleKind::Collision,
                    slot.line,
                    slot.range,
                    format!("there is no room for {lines} between {first} and {limit}"),
                ));
            };
            for (group, label) in gap.groups.iter().zip(labels) {
                group.slots.iter().for_each(|&it| slots[it].new = label);
            }
        }
        Ok(())
    }
}

impl Gap<'_> {
    fn labels(&self, request: &Renumbering) -> Option<Vec<u32>> {
        let from_start = Gap { first: self.first.max(request.start), ..*self };
        // A `start` within the first step, such as the default 10, may be undercut if the lines
        // need the room.
        from_start
            .evenly(request)
            .or_else(|| self.evenly(request).filter(|_| request.start <= request.step))
    }

    /// Evenly spaced labels, using the requested step if it fits, or else the widest step that
    /// fits.
    fn evenly(&self, Renumbering { start, step, .. }: &Renumbering) -> Option<Vec<u32>> {
        let (start, step, count) = (u64::from(*start), u64::from(*step), self.groups.len() as u64);
        let (first, room) = (u64::from(self.first), u64::from(self.end.checked_sub(self.first)?));
        let on_grid = start + first.saturating_sub(start).next_multiple_of(step);
        let widest = ((room + 1) / (count + 1)).min(step);
        let narrower =
            std::iter::successors(Some(widest), |it| Some(it / 2)).take_while(|&it| it > 0);
        let begin = |step| if first == start { first } else { first - 1 + step };
        // If 100, 110, 120 are all pinned, 105, 115, 125 may be free.
        let series = [(on_grid, step), (on_grid + step / 2, step), (on_grid + 1, step)]
            .into_iter()
            .chain(narrower.map(|it| (begin(it), it)));
        series.chain([(first, 1)]).find_map(|(first, step)| self.along(first, step))
    }

    /// The first free labels of the series `first`, `first + step` and so on, or `None` if too few
    /// fit.
    fn along(&self, first: u64, step: u64) -> Option<Vec<u32>> {
        let mut series = (0..)
            .map(|it| first + it * step)
            .take_while(|&it| it < self.end.into())
            .map(|it| it as u32);
        let mut least = self.first;
        let place = |group: &Group| {
            let label = series.find(|&it| it >= least && !self.pins.meets(it, group.implied))?;
            least = label + group.implied + 1;
            (least <= self.end).then_some(label)
        };
        self.groups.iter().map(place).collect()
    }
}
