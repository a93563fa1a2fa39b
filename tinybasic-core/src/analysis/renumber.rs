//! RENUMBER, expressed as text edits. The REPL, the formatter and the language server all use it.

mod pins;
mod request;
mod spread;

use std::{collections::HashSet, ops::RangeInclusive};

use self::pins::Pins;
pub use self::request::{Note, Obstacle, ObstacleKind, Refusal, Renumbered, Renumbering};
use super::{
    Analysis, Diagnostic, Edit,
    index::{Reference, Target},
};
use crate::{
    base::syntax_error::SyntaxErrorKind,
    lowered::label_of,
    spec::options::LabelMode,
    syntax::{TextRange, canonical_label},
};

/// A label written in the text, with its old and new values.
struct Slot {
    line: usize,
    range: TextRange,
    old: u32,
    new: u32,
    chosen: bool,
}

impl Analysis {
    /// Gives lines new labels, and updates every reference. A line that a computed jump can reach
    /// keeps its label, and the other lines are numbered around it.
    ///
    /// # Errors
    ///
    /// If the renumbered program might behave differently.
    pub fn renumber(&self, request: &Renumbering) -> Result<Renumbered, Refusal> {
        self.renumber_around(request, &self.pins(request))
    }

    /// Changes the label `old` to exactly `new`, for a rename.
    pub(super) fn relabel(&self, old: u32, new: u32) -> Result<Vec<Edit>, Refusal> {
        let request =
            Renumbering { start: new, step: 1, lines: Some(old..=old), ..Renumbering::default() };
        let pins = self.pins(&request);
        match self.in_the_way(&pins, old, new) {
            _ if old == new => Ok(Vec::new()),
            Some(obstacle) => Err(Refusal(vec![obstacle])),
            None => Ok(self.renumber_around(&request, &pins)?.edits),
        }
    }

    fn renumber_around(&self, request: &Renumbering, pins: &Pins) -> Result<Renumbered, Refusal> {
        if let Some(foreign) = self.foreign_obstacle() {
            return Err(Refusal(vec![foreign]));
        }
        let mut slots = self.slots(request);
        let mut obstacles = self.unfit_for(request, &slots);
        if obstacles.is_empty() {
            obstacles.extend(self.place(&mut slots, request, pins).err());
        }
        if !obstacles.is_empty() {
            return Err(Refusal(obstacles));
        }
        let labels = self.new_labels(&slots);
        let spell = self.label_spelling();
        let changed = slots.iter().filter(|slot| slot.new != slot.old);
        let mut edits: Vec<_> =
            changed.map(|it| Edit::new(self.absolute(it.line, it.range), spell(it.new))).collect();
        for reference in &self.index.references {
            let range = self.absolute(reference.line, reference.range);
            match self.follow(reference, &labels, &slots) {
                Ok(label) => edits.extend(label.map(|label| Edit::new(range, spell(label)))),
                // Ignore a line that is replaced by a later line with the same label.
                Err(_) if self.index.entry(reference.line).is_none() => {}
                Err(obstacle) => obstacles.push(obstacle),
            }
        }
        obstacles.extend(self.hidden_references().chain(self.vague_targets(pins, request, &slots)));
        obstacles.sort_by_key(|obstacle| obstacle.range.map(TextRange::start));
        if !request.force && !obstacles.is_empty() {
            return Err(Refusal(obstacles));
        }
        edits.sort_by_key(|edit| edit.range.start());
        let (kept, notes) = self.account(pins, request, &slots);
        Ok(Renumbered { edits, unchecked: obstacles, kept, notes })
    }

    pub(super) fn foreign_obstacle(&self) -> Option<Obstacle> {
        let (Diagnostic { range, message, .. }, kind) =
            (self.foreign_basic()?, ObstacleKind::SyntaxError);
        Some(Obstacle { kind, range: Some(range), label: None, message })
    }

    pub(super) fn hidden_references(&self) -> impl Iterator<Item = Obstacle> {
        (0..self.lines.len()).filter_map(|line| {
            let (range, dialect) = (self.hidden_reference(line)?, self.dialect());
            let message = format!("{dialect} does not understand this text, which may name a line");
            Some(self.obstacle(ObstacleKind::SyntaxError, line, range, message))
        })
    }

    /// Every written label, in execution order. If lines are sorted, repeats of a label are
    /// adjacent.
    fn slots(&self, request: &Renumbering) -> Vec<Slot> {
        let labelled = self.lines.iter().enumerate().filter_map(|(line, lowered)| {
            let label = lowered.label?;
            let old = label_of(label, self.options()).ok()?.into();
            let chosen = request.lines.as_ref().is_none_or(|lines| lines.contains(&old));
            Some(Slot { line, range: label.range, old, new: old, chosen })
        });
        let mut slots: Vec<_> = labelled.collect();
        if self.dialect().sorts_lines() {
            slots.sort_by_key(|slot| slot.old);
        }
        slots
    }

    fn unfit_for(&self, request: &Renumbering, slots: &[Slot]) -> Vec<Obstacle> {
        let lenient = self.dialect().checks_lines_as_they_run();
        let refusals = self.arranged.refusals.iter();
        let errors =
            refusals.filter(|(_, error)| !(lenient && error.kind == SyntaxErrorKind::LabelMissing));
        let mut obstacles: Vec<_> = errors
            .map(|&(line, error)| {
                let (_, message) = self.explain(line, error);
                self.obstacle(ObstacleKind::SyntaxError, line, error.range, message)
            })
            .collect();
        if request.step == 0 {
            obstacles
                .push(Obstacle::in_request("a step of 0 would give every line the same number"));
        }
        if request.start < self.listing().rules().labels.lowest().into() {
            obstacles.push(Obstacle::in_request("line numbers start at 1, not 0"));
        }
        if let Some(lines) =
            request.lines.as_ref().filter(|_| !slots.iter().any(|slot| slot.chosen))
        {
            let (first, last) = (lines.start(), lines.end());
            obstacles
                .push(Obstacle::in_request(format!("there are no lines from {first} to {last}")));
        }
        let has_line = |range: &&RangeInclusive<u32>| {
            self.listing().entries.iter().any(|it| range.contains(&it.label.into()))
        };
        obstacles.extend(request.keep.iter().filter(|it| !has_line(it)).map(|range| {
            Obstacle::in_request(match (range.start(), range.end()) {
                (first, last) if first == last => format!("there is no line {first} to keep"),
                (first, last) => format!("there are no lines from {first} to {last} to keep"),
            })
        }));
        obstacles
    }

    /// Chooses the new labels: in even steps if that disturbs no pinned label, and otherwise in the
    /// gaps between pins.
    fn place(
        &self,
        slots: &mut [Slot],
        request: &Renumbering,
        pins: &Pins,
    ) -> Result<(), Obstacle> {
        let is_pinned = |slot: &Slot, label| {
            slot.chosen && pins.meets(label, self.implied_labels(slot.line + 1))
        };
        if !slots.iter().any(|slot| is_pinned(slot, slot.old)) {
            self.assign(slots, request)?;
            if !slots.iter().any(|slot| is_pinned(slot, slot.new)) {
                return Ok(());
            }
        }
        self.spread(slots, request, pins)
    }

    fn assign(&self, slots: &mut [Slot], request: &Renumbering) -> Result<(), Obstacle> {
        let highest = u32::from(self.options().highest_label);
        let in_order = slots.is_sorted_by_key(|slot| slot.old);
        let staying: HashSet<_> =
            slots.iter().filter(|slot| !slot.chosen).map(|slot| slot.old).collect();
        let (mut next, mut previous) = (request.start, None::<(u32, u32, bool)>);
        // The highest label in use so far, implied ones included.
        let mut reached = self.implied_labels(0);
        for slot in slots {
            let repeats = previous
                .filter(|it| it.0 == slot.old && (self.dialect().sorts_lines() || !slot.chosen));
            if let Some((_, new, _)) = repeats {
                slot.new = new;
                continue;
            }
            let follows_chosen = previous.is_some_and(|it| it.2);
            // In NIBL the first line may get the label 0, which collides with nothing.
            let collides = |new| in_order && new <= reached && (previous.is_some() || reached > 0);
            if slot.chosen {
                // Step over the labels that unlabelled lines imply.
                while follows_chosen && next <= reached && next <= highest {
                    next = next.saturating_add(request.step);
                }
                (slot.new, next) = (next, next.saturating_add(request.step));
            }
            let (new, last) =
                (slot.new, slot.new.saturating_add(self.implied_labels(slot.line + 1)));
            let (kind, message) = if last > highest {
                let message =
                    format!("its new number would be {last}, and the highest is {highest}");
                (ObstacleKind::OutOfRange, message)
            } else if collides(new) && slot.chosen {
                (
                    ObstacleKind::Collision,
                    format!(
                        "its new number {new} collides with line {reached}, which comes before it"
                    ),
                )
            } else if collides(new) {
                (
                    ObstacleKind::Collision,
                    format!("the new numbers reach {reached}, and collide with this line"),
                )
            } else if slot.chosen && staying.contains(&new) {
                (
                    ObstacleKind::Collision,
                    format!("its new number {new} collides with a line outside the range"),
                )
            } else {
                (reached, previous) =
                    (if in_order { last } else { 0 }, Some((slot.old, new, slot.chosen)));
                continue;
            };
            return Err(self.obstacle(kind, slot.line, slot.range, message));
        }
        Ok(())
    }

    /// How many implied labels the unlabelled lines from `line` on use up, under Walker's
    /// `-n implied`.
    fn implied_labels(&self, line: usize) -> u32 {
        if self.options().label_mode != LabelMode::Implied {
            return 0;
        }
        let unlabelled = self.lines[line..].iter().take_while(|it| it.label.is_none());
        unlabelled.filter(|it| !it.steps.is_empty() && !it.is_comment()).count() as u32
    }

    /// The new label of each line in the listing.
    fn new_labels(&self, slots: &[Slot]) -> Vec<u32> {
        let mut written = vec![None; self.lines.len()];
        slots.iter().for_each(|slot| written[slot.line] = Some(slot.new));
        let (mut old, mut new) = (0, 0);
        let entries = self.listing().entries.iter().enumerate();
        entries
            .map(|(index, entry)| match written[self.source(index)] {
                Some(label) => {
                    (old, new) = (u32::from(entry.label), label);
                    label
                }
                None if entry.label == 0 => 0,
                // An implied label keeps its distance from the previous written label.
                None => new + u32::from(entry.label) - old,
            })
            .collect()
    }

    /// The new label for a reference, or `None` if the reference needs no edit.
    fn follow(
        &self,
        reference: &Reference,
        labels: &[u32],
        slots: &[Slot],
    ) -> Result<Option<u32>, Obstacle> {
        let written = &self.lines[reference.line].text[reference.range];
        let (kind, message) = match reference.target {
            Target::Entry(entry) => {
                let moved = labels[entry] != u32::from(self.listing().entries[entry].label);
                // A reference that rounds up, such as `LIST 15` for line 20, is made exact so that
                // no moved line captures it.
                let exact = written.trim_start_matches('0')
                    == labels[entry].to_string().trim_start_matches('0');
                let rounds =
                    reference.jump.is_none() || self.options().label_mode != LabelMode::Optional;
                return Ok((moved || (rounds && !exact)).then_some(labels[entry]));
            }
            Target::PastLastLine(label) => {
                let last = slots.iter().map(|slot| slot.new).max().unwrap_or(0);
                return Ok((u32::from(label as u16) <= last).then_some(last + 1));
            }
            Target::Missing(label) => {
                let label = self.listing().rules().labels.value_of(label);
                let advice = self.listing().implied_label_advice(label);
                (ObstacleKind::MissingTarget, advice.unwrap_or(format!("there is no line {label}")))
            }
            Target::Computed => return Ok(None),
        };
        Err(self.obstacle(kind, reference.line, reference.range, message))
    }

    /// A function that spells new labels, padded with zeros if the text's own labels are.
    pub(super) fn label_spelling(&self) -> impl Fn(u32) -> String + use<> {
        let digits = self.listing().rules().labels.digits;
        let mut labels = self.lines.iter().filter_map(|line| Some(&line.text[line.label?.range]));
        let lists_padded = canonical_label(1, self.dialect()).len() == digits;
        let padded = labels
            .next()
            .is_some_and(|first| first.len() == digits && (lists_padded || first.starts_with('0')));
        let width = if padded { digits } else { 1 };
        move |label| format!("{label:0width$}")
    }

    pub(super) fn obstacle(
        &self,
        kind: ObstacleKind,
        line: usize,
        range: TextRange,
        message: String,
    ) -> Obstacle {
        let label = self.lines[line].label.map(|label| label.digits.saturated);
        Obstacle { kind, range: Some(self.absolute(line, range)), label, message }
    }
}
