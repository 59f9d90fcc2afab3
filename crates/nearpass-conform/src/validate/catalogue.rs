//! Every rule, looked up by name or set out as a manual.

use ccsds_messages::{Rule, Severity};

use super::rules::ALL as PHYSICS;
use crate::convert::CANNOT_CONVERT;
use crate::words::wrapped;

const INTRODUCTION: &str = "\
# Rules

Every diagnostic names one of these rules, and `nearpass validate --explain RULE` prints its entry.
The ids never change. Clauses are those of CCSDS 502.0-B-3 (ODM), 508.0-B-1 (CDM) and 505.0-B-3
(XML). [Validation](validation.md) says how to allow and deny rules.

This page is generated from the code by `nearpass validate --rules`.
";

/// Why a name cannot be explained, allowed or denied.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RuleError {
    /// No rule has this id.
    #[error("there is no rule {name:?}{}", suggestion(similar))]
    Unknown {
        /// The name as given.
        name: String,
        /// The ids that share most words with it.
        similar: Vec<&'static str>,
    },
    /// A message that breaks this rule has no meaning to go on with.
    #[error("{0} cannot be allowed: a message that breaks it cannot be read")]
    Fatal(&'static str),
}

fn suggestion(similar: &[&str]) -> String {
    match similar {
        [] => String::new(),
        _ => format!(": did you mean {}?", similar.join(" or ")),
    }
}

/// Every rule: those of the readers, of physics, and of the use of a message.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    ccsds_messages::rules().chain(PHYSICS).chain(of_other_commands())
}

fn of_other_commands() -> impl Iterator<Item = &'static Rule> {
    nearpass_pipeline::RULES.iter().copied().chain([&CANNOT_CONVERT])
}

/// Letter case does not count, and `_` stands for `-`.
pub(super) fn find(name: &str) -> Result<&'static Rule, RuleError> {
    let id = name.trim().to_lowercase().replace('_', "-");
    rules().find(|rule| rule.id == id).ok_or_else(|| {
        let words = || id.split('-').filter(|word| word.len() > 3);
        let likeness = |rule: &Rule| words().filter(|word| rule.id.contains(word)).count();
        let best = rules().map(likeness).max().unwrap_or(0).max(1);
        let similar = rules().filter(|rule| likeness(rule) == best).map(|rule| rule.id);
        RuleError::Unknown { name: name.to_owned(), similar: similar.take(4).collect() }
    })
}

/// What a rule asks and how to mend a breach, laid out for a terminal.
///
/// # Errors
/// If there is no such rule.
pub fn explain(name: &str) -> Result<String, RuleError> {
    let rule = find(name)?;
    let mut text = format!("{} ({}: {})\n\n", rule.id, rule.severity, consequence(rule.severity));
    text += &wrapped("", rule.explanation);
    text += "\n\n";
    for (label, value) in [("Standard: ", rule.clause), ("To mend:  ", rule.help)] {
        if !value.is_empty() {
            text += &(wrapped(label, value) + "\n");
        }
    }
    Ok(text)
}

fn consequence(severity: Severity) -> &'static str {
    match severity {
        Severity::Warning => "the message still conforms",
        Severity::Error => "the message is read, but does not conform",
        _ => "the message is refused",
    }
}

/// The manual of all rules, in Markdown.
pub fn rule_catalogue() -> String {
    let mut page = INTRODUCTION.to_owned();
    for (title, severity) in
        [("Fatal", Severity::Fatal), ("Error", Severity::Error), ("Warning", Severity::Warning)]
    {
        let rules = ccsds_messages::rules().filter(|rule| rule.severity == severity);
        page += &section(&format!("{title}: {}", consequence(severity)), rules);
    }
    page += &section("Physics: warnings that only `validate` gives", PHYSICS.iter());
    page + &section(
        "Use: given by `screen`, `assess`, `convert` and the daemon",
        of_other_commands(),
    )
}

fn section<'a>(title: &str, rules: impl Iterator<Item = &'a Rule>) -> String {
    let mut rules: Vec<_> = rules.collect();
    rules.sort_by_key(|rule| rule.id);
    let cell = |text: &str| {
        let escape = |sign| format!("\\{sign}");
        ['|', '<', '*']
            .iter()
            .fold(text.to_owned(), |text, &sign| text.replace(sign, &escape(sign)))
    };
    let row = |rule: &&Rule| {
        let [asks, mend, clause] = [rule.explanation, rule.help, rule.clause].map(cell);
        format!("| `{}` | {asks} | {mend} | {clause} |\n", rule.id)
    };
    let rows: String = rules.iter().map(row).collect();
    format!("\n## {title}\n\n| Rule | What it asks | To mend | Clause |\n|---|---|---|---|\n{rows}")
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn no_two_rules_share_an_id() {
        let ids: BTreeSet<_> = rules().map(|rule| rule.id).collect();
        assert_eq!(ids.len(), rules().count());
    }

    #[test]
    fn a_near_miss_suggests_the_rule() {
        assert_eq!(find("Coarse_Step").unwrap().id, "coarse-step");
        let error = find("coarse").unwrap_err().to_string();
        assert_eq!(error, "there is no rule \"coarse\": did you mean coarse-step?");
    }
}
