//! Every fault of an input, in its syntax and in its physics.

mod catalogue;
mod physics;
mod report;
mod rules;
mod text;

use ccsds_messages::syntax::limits::MAX_REPORTS_PER_RULE;
use ccsds_messages::{Diagnostic, Reading, Severity, Source};
use nearpass_frames::Earth;

pub use self::catalogue::{RuleError, explain, rule_catalogue, rules};
use self::physics::Breach;
pub use self::report::{Excerpt, Finding, Report};

/// The name that stands for every rule whose breach is a warning.
const WARNINGS: &str = "warnings";

/// Validates an input of any kind and encoding, with every rule at its own severity.
///
/// Only a Starlink ephemeris needs its file's name.
pub fn validate(bytes: &[u8], file_name: Option<&str>, earth: &Earth) -> Report {
    Validator::new(earth).validate(bytes, file_name)
}

/// Validates inputs with some rules allowed or denied.
///
/// A rule's own id outranks `warnings`, and a denial outranks an allowance of the same name.
#[derive(Clone, Debug)]
pub struct Validator {
    earth: Earth,
    allowed: Vec<&'static str>,
    denied: Vec<&'static str>,
}

impl Validator {
    /// A validator with every rule at its own severity.
    pub fn new(earth: &Earth) -> Validator {
        Validator { earth: earth.clone(), allowed: Vec::new(), denied: Vec::new() }
    }

    /// Only counts the breaches of a rule, or with `warnings` of every rule that warns.
    ///
    /// # Errors
    /// If there is no such rule, or its breach makes a message unreadable.
    pub fn allow(mut self, name: &str) -> Result<Validator, RuleError> {
        let (id, severity) = level_name(name)?;
        if severity == Severity::Fatal {
            return Err(RuleError::Fatal(id));
        }
        self.allowed.push(id);
        Ok(self)
    }

    /// Makes an error of the warnings of a rule, or with `warnings` of all.
    ///
    /// # Errors
    /// If there is no such rule.
    pub fn deny(mut self, name: &str) -> Result<Validator, RuleError> {
        self.denied.push(level_name(name)?.0);
        Ok(self)
    }

    /// Validates an input of any kind and encoding.
    pub fn validate(&self, bytes: &[u8], file_name: Option<&str>) -> Report {
        let source = Source::decode(bytes);
        let mut reading = match &source {
            Ok(source) => self.inspect(source, file_name),
            Err(reason) => Reading::refused(reason.clone()),
        };
        let found = reading.diagnostics.len();
        reading.diagnostics.retain_mut(|diagnostic| self.judge(diagnostic));
        let allowed = found - reading.diagnostics.len();
        Report::new(file_name, reading, allowed, source.as_ref().map_or("", Source::text))
    }

    fn inspect(&self, source: &Source, file_name: Option<&str>) -> Reading {
        let mut reading = ccsds_messages::read_source(source, file_name);
        let mut breaches: Vec<_> = (reading.messages.iter().zip(&reading.places))
            .flat_map(|(message, places)| physics::check(message, places, &self.earth))
            .collect();
        breaches.sort_by_key(|breach| breach.rule.id);
        for of_one_rule in breaches.chunk_by(|one, other| one.rule.id == other.rule.id) {
            reading.diagnostics.extend(diagnose(of_one_rule, source));
        }
        reading.diagnostics.sort_by_key(|found| (found.line, found.column));
        reading
    }

    /// Gives a diagnostic its severity here, and says whether it is to be reported.
    fn judge(&self, diagnostic: &mut Diagnostic) -> bool {
        let group = (diagnostic.severity == Severity::Warning).then_some(WARNINGS);
        for name in [diagnostic.rule].into_iter().chain(group) {
            if self.denied.contains(&name) {
                diagnostic.severity = diagnostic.severity.max(Severity::Error);
                return true;
            }
            if self.allowed.contains(&name) {
                return diagnostic.severity == Severity::Fatal;
            }
        }
        true
    }
}

fn level_name(name: &str) -> Result<(&'static str, Severity), RuleError> {
    if name.trim().eq_ignore_ascii_case(WARNINGS) {
        return Ok((WARNINGS, Severity::Warning));
    }
    catalogue::find(name).map(|rule| (rule.id, rule.severity))
}

/// Places the breaches of one rule in the text. Those past the limit are counted in the last.
fn diagnose(breaches: &[Breach], source: &Source) -> Vec<Diagnostic> {
    let (shown, rest) = breaches.split_at(breaches.len().min(MAX_REPORTS_PER_RULE));
    let mut diagnostics: Vec<_> = shown
        .iter()
        .map(|breach| source.diagnose(breach.rule, breach.span, &breach.message))
        .collect();
    if let Some(last) = diagnostics.last_mut().filter(|_| !rest.is_empty()) {
        last.message += &format!(" (and {} more like it)", rest.len());
    }
    diagnostics
}
