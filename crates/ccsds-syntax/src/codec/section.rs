//! A block while it is being read.

use super::table::Need;
use super::values::Outcome;
use super::{Context, Entry, Quoted, Spec, Table};
use crate::{Span, rules};

/// A block that takes keywords, whatever its type.
pub trait Part {
    /// The XML element that holds it.
    fn element(&self) -> &'static str;

    /// The number of a keyword, if the block has it. The search starts at `from`.
    fn find(&self, keyword: &str, from: usize) -> Option<usize>;

    /// What the standard says of a keyword, if it lists it.
    fn spec(&self, index: usize) -> Option<&Spec>;

    /// Takes the value of a keyword.
    fn assign(&mut self, index: usize, entry: Entry<'_>, cx: &mut Context<'_>);

    /// Whether it has had a keyword.
    fn is_started(&self) -> bool;

    /// Its comments, unless it only continues the block before it.
    fn comments(&mut self) -> Option<&mut Vec<String>>;
}

/// Where a keyword stands in the order of a list of [`Part`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub(super) part: usize,
    pub(super) index: usize,
}

impl Position {
    /// The start of one of the parts.
    pub fn start_of(part: usize) -> Position {
        Position { part, index: 0 }
    }

    /// Finds a keyword, looking first just after this position, where it should be.
    pub(super) fn seek(self, keyword: &str, parts: &[&mut dyn Part]) -> Option<Position> {
        let first = self.part.min(parts.len());
        (first..parts.len()).chain(0..first).find_map(|part| {
            let from = if part == self.part { self.index + 1 } else { 0 };
            parts[part].find(keyword, from).map(|index| Position { part, index })
        })
    }
}

/// A block of type `T`, filled by its [`Table`].
#[derive(Debug)]
pub struct Section<T: 'static> {
    table: &'static Table<T>,
    /// What has been read so far.
    pub value: T,
    /// Values that a block without comments could not hold, for the block that it continues.
    pub remarks: Vec<String>,
    part: Option<usize>,
    /// Bit masks of the keywords that appeared, and of those that had a value, sound or not.
    seen: u64,
    given: u64,
    damaged: bool,
    start: Option<Span>,
    /// Where to report what is missing.
    last: Option<Span>,
}

impl<T: Default> Section<T> {
    /// An empty block, whose keywords are placed under `part` of the message, if any.
    #[inline]
    pub fn new(table: &'static Table<T>, part: Option<usize>) -> Section<T> {
        Section {
            table,
            value: T::default(),
            remarks: Vec::new(),
            part,
            seen: 0,
            given: 0,
            damaged: false,
            start: None,
            last: None,
        }
    }

    /// The same block, to be reported at this place if it stays empty.
    pub fn at(self, span: Span) -> Section<T> {
        Section { last: self.last.or(Some(span)), ..self }
    }

    /// Whether every mandatory keyword has come and no value was refused.
    pub fn is_whole(&self) -> bool {
        !self.damaged && self.table.needed & !self.seen == 0
    }

    /// Whether this keyword has appeared.
    pub fn has(&self, keyword: &str) -> bool {
        self.find(keyword, 0).is_some_and(|index| self.seen >> index & 1 == 1)
    }

    /// The place of its first value.
    pub fn start(&self) -> Option<Span> {
        self.start
    }

    /// The block, after reporting what it lacks. `owner` names it in the report.
    #[inline]
    pub fn finish(mut self, owner: &str, cx: &mut Context<'_>) -> T {
        let span = self.last.unwrap_or(cx.places.start);
        let mut missing = self.table.needed & !self.seen;
        if missing != 0 && !cx.is_standard() {
            missing &= !self.mask(|spec| spec.need == Need::Expected);
        }
        for &first in &self.table.tied {
            match self.table.specs[first].alternative {
                Some(need) => self.check_alternatives(first, need, span, cx),
                None => missing |= self.check_array(first, span, cx),
            }
        }
        if missing != 0 {
            let message = format_args!("{owner} lacks {}", self.table.names(missing));
            cx.report(&rules::MISSING_KEYWORD, span, message);
        }
        self.value
    }

    /// The same for a block that may be absent.
    #[inline]
    pub fn finish_optional(mut self, owner: &str, cx: &mut Context<'_>) -> Option<T> {
        let has_comments = self.comments().is_some_and(|comments| !comments.is_empty());
        let present = self.given != 0 || self.seen & self.table.needed != 0 || has_comments;
        present.then(|| self.finish(owner, cx))
    }

    fn mask(&self, chosen: impl Fn(&Spec) -> bool) -> u64 {
        self.table.specs.iter().enumerate().map(|(at, spec)| u64::from(chosen(spec)) << at).sum()
    }

    fn check_alternatives(&self, second: usize, need: Need, span: Span, cx: &mut Context<'_>) {
        let pair = 0b11 << (second - 1);
        let [one, other] = [second - 1, second].map(|at| self.table.specs[at].name);
        if self.given & pair == pair {
            let message = format_args!("{one} and {other} are alternatives, but both are given");
            cx.report(&rules::CONFLICTING_VALUES, span, message);
        } else if self.given & pair == 0 && need == Need::Mandatory && self.seen != 0 {
            cx.report(
                &rules::MISSING_KEYWORD,
                span,
                format_args!("{one} or {other} needs a value"),
            );
        }
    }

    /// Gives the mask of what is missing from an optional array.
    fn check_array(&mut self, first: usize, span: Span, cx: &mut Context<'_>) -> u64 {
        let spec = &self.table.specs[first];
        let array = ((1 << spec.length) - 1) << first;
        let absent = array & !self.given;
        if absent == 0 || absent == array {
            return 0;
        } else if spec.whole {
            return absent;
        }
        let message = format_args!("a vector lacks {}", self.table.names(absent));
        cx.report(&rules::PARTIAL_VECTOR, span, message);
        for at in (first..first + spec.length).filter(|at| absent >> at & 1 == 0) {
            let spec = &self.table.specs[at];
            let value = (self.table.fields[at].get)(&self.value).get(spec.index);
            let remark = value.map(|value| format!("{} = {value} [{}]", spec.name, spec.unit));
            self.remark(remark);
        }
        (self.table.fields[first].get_mut)(&mut self.value).clear();
        0
    }

    fn remark(&mut self, remark: Option<String>) {
        match &self.table.comments {
            Some(access) => (access.get_mut)(&mut self.value).extend(remark),
            None => self.remarks.extend(remark),
        }
    }

    #[cold]
    fn repeat(&self, index: usize, outcome: &Outcome<'_>, span: Span, cx: &mut Context<'_>) {
        let spec = &self.table.specs[index];
        let earlier = (self.table.fields[index].get)(&self.value).get(spec.index);
        match (outcome, earlier.filter(|_| self.given >> index & 1 == 1)) {
            (Outcome::Given(value), Some(earlier)) if *value != earlier => {
                let message = format_args!(
                    "{} was already given as {}",
                    spec.name,
                    Quoted(&earlier.to_string())
                );
                cx.report(&rules::CONFLICTING_VALUES, span, message);
            }
            _ => {
                cx.report(&rules::REPEATED_KEYWORD, span, format_args!("{} is repeated", spec.name))
            }
        }
    }
}

impl<T: Default> Part for Section<T> {
    fn element(&self) -> &'static str {
        self.table.element
    }

    fn find(&self, keyword: &str, from: usize) -> Option<usize> {
        let specs = &self.table.specs;
        let from = from.min(specs.len());
        (from..specs.len()).chain(0..from).find(|&at| specs[at].name == keyword)
    }

    fn spec(&self, index: usize) -> Option<&Spec> {
        self.table.specs.get(index)
    }

    fn assign(&mut self, index: usize, entry: Entry<'_>, cx: &mut Context<'_>) {
        let (spec, bit) = (&self.table.specs[index], 1 << index);
        let outcome = cx.value(spec, entry);
        if self.seen & bit != 0 {
            self.repeat(index, &outcome, entry.span, cx);
        }
        self.seen |= bit;
        self.start.get_or_insert(entry.span);
        self.last = Some(entry.span);
        match outcome {
            Outcome::Given(value) if self.given & bit == 0 => {
                self.given |= bit;
                (self.table.fields[index].get_mut)(&mut self.value).set(spec.index, value);
                if let Some(part) = self.part {
                    cx.place_keyword(part, spec.name, entry.span);
                }
            }
            Outcome::Refused => (self.given, self.damaged) = (self.given | bit, true),
            Outcome::Unfit => self.remark(Some(format!("{} = {}", spec.name, entry.value))),
            Outcome::Given(_) | Outcome::Absent => {}
        }
    }

    fn is_started(&self) -> bool {
        self.seen != 0
    }

    fn comments(&mut self) -> Option<&mut Vec<String>> {
        self.table.comments.as_ref().map(|access| (access.get_mut)(&mut self.value))
    }
}
