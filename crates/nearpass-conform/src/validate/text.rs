//! A report as a compiler would print it.

use std::collections::BTreeMap;
use std::fmt;

use ccsds_messages::Severity;
use ccsds_messages::syntax::printable;

use super::{Finding, Report};
use crate::words::{count, wrapped};

/// How many breaches of one rule are shown in full.
const SHOWN_PER_RULE: usize = 3;

/// Shows the first few breaches of each rule, or with `{:#}` all, and then the verdict.
impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = printable(self.file.as_deref().unwrap_or("input"));
        let mut to_come = BTreeMap::new();
        for finding in &self.diagnostics {
            *to_come.entry(finding.diagnostic.rule).or_insert(0) += 1;
        }
        let totals = to_come.clone();
        for finding in &self.diagnostics {
            let rule = finding.diagnostic.rule;
            let left = to_come.entry(rule).and_modify(|left| *left -= 1).or_default();
            let number = totals[rule] - *left;
            if out.alternate() || number <= SHOWN_PER_RULE {
                let hidden = if !out.alternate() && number == SHOWN_PER_RULE { *left } else { 0 };
                write_finding(out, &file, finding, hidden)?;
            }
        }
        write!(out, "{file}: {}", self.verdict())
    }
}

impl Report {
    /// Such as `does not conform (CDM; 2 errors, 1 warning)`.
    fn verdict(&self) -> String {
        let verdict = match (self.readable, self.conforming) {
            (false, _) => "refused",
            (true, false) => "does not conform",
            (true, true) => "conforms",
        };
        let kind = self.kind.map(|kind| match self.messages {
            0 | 1 => kind.name().to_uppercase(),
            messages => format!("{}, {messages} messages", kind.name().to_uppercase()),
        });
        let tallies = [
            (self.count(Severity::Fatal), "fatal error"),
            (self.count(Severity::Error), "error"),
            (self.count(Severity::Warning), "warning"),
            (self.allowed, "allowed fault"),
        ];
        let tallies = tallies.iter().filter(|(number, _)| *number > 0);
        let details: Vec<_> =
            kind.into_iter().chain(tallies.map(|&(number, noun)| count(number, noun))).collect();
        format!("{verdict} ({})", details.join(", "))
    }
}

fn write_finding(
    out: &mut fmt::Formatter<'_>,
    file: &str,
    Finding { diagnostic: found, excerpt }: &Finding,
    hidden: usize,
) -> fmt::Result {
    let margin = " ".repeat(found.line.to_string().len());
    let headline = format!("{}[{}]: {}", found.severity, found.rule, found.message);
    writeln!(out, "{}", wrapped("", &headline).replace('\n', "\n    "))?;
    writeln!(out, "{margin}--> {file}:{}:{}", found.line, found.column)?;
    if let Some(line) = excerpt {
        writeln!(out, "{} | {}{}{}", found.line, line.before, line.marked, line.after)?;
        let indent = " ".repeat(line.before.chars().count());
        writeln!(out, "{margin} | {indent}{}", "^".repeat(line.marked.chars().count().max(1)))?;
    }
    let more =
        if hidden > 0 { format!("{hidden} more of this rule follow") } else { String::new() };
    for (label, text) in [("standard", found.clause), ("help", found.help), ("note", &more)] {
        if !text.is_empty() {
            writeln!(out, "{}", wrapped(&format!("{margin} = {label}: "), text))?;
        }
    }
    writeln!(out)
}
