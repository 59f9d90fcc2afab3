//! What is known of the message being read, and all that was found wrong so far.

use std::fmt::Display;
use std::mem;

use crate::limits::{MAX_FATAL_FAULTS, MAX_REPORTS_PER_RULE};
use crate::number::Decimal;
use crate::source::Locator;
use crate::{Diagnostic, Encoding, Kind, Places, Rule, Severity, Span, rules, split_unit};

/// The state of a reading.
#[derive(Debug)]
pub struct Context<'a> {
    text: &'a str,
    pub(super) encoding: Encoding,
    pub(super) kind: Kind,
    pub(super) version: u8,
    pub(super) least_reported: Severity,
    pub(super) places: Places,
    /// The unit of the last number, if it was shown.
    pub(super) shown_unit: Option<&'static str>,
    /// Whether the rest of the input was given up, so that nothing more is missed in it.
    abandoned: bool,
    intact: bool,
    refused: bool,
    fatal_faults: usize,
    found: Vec<(Span, Diagnostic)>,
    tallies: Vec<Tally>,
}

/// How often a rule was broken, and the last report of it in `found`.
#[derive(Debug)]
struct Tally {
    rule: &'static str,
    count: usize,
    last: usize,
}

impl<'a> Context<'a> {
    pub(super) fn new(text: &'a str, encoding: Encoding) -> Context<'a> {
        Context {
            text,
            encoding,
            kind: Kind::Ndm,
            version: 0,
            least_reported: Severity::Warning,
            places: Places::default(),
            shown_unit: None,
            abandoned: false,
            intact: true,
            refused: false,
            fatal_faults: 0,
            found: Vec::new(),
            tallies: Vec::new(),
        }
    }

    /// The whole input.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Where a slice of the input lies.
    #[inline]
    pub fn span(&self, part: &str) -> Span {
        Span::of(part, self.text)
    }

    /// How the input is laid out.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Whether the encoding is one whose spelling the standards rule.
    #[inline]
    pub fn is_standard(&self) -> bool {
        matches!(self.encoding, Encoding::Kvn | Encoding::Xml)
    }

    /// The major version of the message, or 0 in a provider's layout.
    pub fn version(&self) -> u8 {
        self.version
    }

    /// Whether the message is a CDM 2.0, whose order and structure are not settled.
    pub fn is_draft(&self) -> bool {
        self.kind == Kind::Cdm && self.version > 1
    }

    /// Starts a message at this place.
    pub fn begin(&mut self, start: Span) {
        self.places = Places { start, ..Places::default() };
        self.shown_unit = None;
        self.refused = false;
    }

    /// Where the parts of the message stand. Keywords can be looked up once it is parsed.
    pub fn places(&self) -> &Places {
        &self.places
    }

    /// Notes where the rows and covariances of the next OEM segment stand.
    pub fn place_segment(&mut self, rows: Vec<Span>, covariances: Vec<Span>) {
        self.places.rows.push(rows);
        self.places.covariances.push(covariances);
    }

    /// Notes where the value of a keyword stands.
    pub fn place_keyword(&mut self, part: usize, keyword: &'static str, span: Span) {
        self.places.keywords.push((part, keyword, span));
    }

    /// Ends the parsing of a message, before its check.
    pub(super) fn seal(&mut self) {
        self.places.keywords.sort_by_key(|entry| entry.0);
        self.intact = !self.refused && !self.abandoned;
    }

    /// Refuses the message for a fault that has been reported.
    pub(super) fn refuse(&mut self) {
        self.refused = true;
    }

    /// The places of the message, unless it was refused.
    pub(super) fn accept(&mut self) -> Option<Places> {
        (!self.refused && !self.abandoned).then(|| mem::take(&mut self.places))
    }

    /// Whether the message was parsed without a fatal fault, so that no value is a stand-in.
    pub fn is_intact(&self) -> bool {
        self.intact
    }

    /// Whether the values of these keywords were read, so that a check of them means something.
    pub fn knows(&self, part: usize, keywords: &[&str]) -> bool {
        self.intact || keywords.iter().all(|keyword| self.places.find(part, keyword).is_some())
    }

    /// The most that rounding can have changed the `value` of a keyword, by its printed digits.
    pub fn rounding(&self, part: usize, keyword: &str, value: f64) -> f64 {
        let written =
            self.places.find(part, keyword).and_then(|span| self.text.get(span.start..span.end));
        let printed = written.and_then(|text| Decimal::parse(split_unit(text).0));
        match printed.or_else(|| Decimal::parse(&format!("{value:?}"))) {
            // The ratio is that of the units.
            Some(printed) if printed.value != 0.0 => printed.rounding() * value / printed.value,
            printed => printed.map_or(0.0, Decimal::rounding),
        }
    }

    /// Reports a breach of a rule.
    #[cold]
    pub fn report(&mut self, rule: &Rule, span: Span, message: impl Display) {
        self.record(rule.id, rule.severity, span, || Diagnostic::new(rule, message));
    }

    /// Reports a breach at the value of a keyword.
    pub fn report_at(&mut self, rule: &Rule, part: usize, keyword: &str, message: impl Display) {
        self.report(rule, self.places.keyword(part, keyword), message);
    }

    /// Reports a fault that was found without a context.
    pub(super) fn adopt(&mut self, span: Span, fault: Diagnostic) {
        self.record(fault.rule, fault.severity, span, || fault);
    }

    /// Reports a fault past which nothing can be read.
    pub(super) fn abandon(&mut self, rule: &Rule, span: Span, message: impl Display) {
        self.report(rule, span, message);
        self.abandoned = true;
    }

    /// Whether reading has stopped.
    #[inline]
    pub fn is_abandoned(&self) -> bool {
        self.abandoned
    }

    pub(super) fn has_fatal_faults(&self) -> bool {
        self.fatal_faults > 0
    }

    fn record(
        &mut self,
        rule: &'static str,
        severity: Severity,
        span: Span,
        make: impl FnOnce() -> Diagnostic,
    ) {
        self.refused |= severity == Severity::Fatal;
        if self.abandoned || severity < self.least_reported {
            return;
        }
        let at = self.tallies.iter().position(|tally| tally.rule == rule).unwrap_or_else(|| {
            self.tallies.push(Tally { rule, count: 0, last: 0 });
            self.tallies.len() - 1
        });
        let tally = &mut self.tallies[at];
        tally.count += 1;
        if tally.count <= MAX_REPORTS_PER_RULE {
            tally.last = self.found.len();
            self.found.push((span, make()));
        }
        if severity == Severity::Fatal {
            self.fatal_faults += 1;
            if self.fatal_faults == MAX_FATAL_FAULTS {
                let message = format_args!("reading stops here, after {MAX_FATAL_FAULTS} faults");
                self.abandon(&rules::SIZE_LIMIT, span, message);
            }
        }
    }

    /// All reports, with their lines, in the order of the text.
    pub(super) fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        for tally in self.tallies.iter().filter(|tally| tally.count > MAX_REPORTS_PER_RULE) {
            let more = tally.count - MAX_REPORTS_PER_RULE;
            self.found[tally.last].1.message += &format!(" (and {more} more under this rule)");
        }
        self.found.sort_by_key(|(span, _)| span.start);
        let mut locator = Locator::new(self.text);
        self.found.into_iter().map(|(span, found)| locator.place(found, span)).collect()
    }
}
