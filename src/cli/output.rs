//! What the commands share when they answer: solving, warnings, files and plain tables.

use super::terminal::{watched, watched_plan, watched_stage};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::Failure;
use super::args::Output;
use super::failure::in_roads;
use crate::answer::Answer;
use crate::base::disk::Inputs;
use crate::base::progress::Progress;
use crate::base::quantity::UnitSystem;
use crate::engine::gtree::IndexError;
use crate::engine::lookalike::Features;
use crate::export::{Format, Options};
use crate::import::with_companions;
use crate::solver::{FairTesting, Wanted};
use crate::study::{Role, Study, Warning, WarningKind, file};
use crate::tables::{Cell, Table};
use crate::tour::{Guide, Slide, Told};
use crate::{export, words};

pub struct Solved {
    pub answer: Arc<Answer>,
    /// What the tour tells of it, if the study is at one of its steps.
    pub slide: Option<Slide>,
    /// The imports', the flags' and the search's.
    pub warnings: Vec<Warning>,
    load: Duration,
    index: Duration,
}

pub fn milliseconds(time: Duration) -> f64 {
    (time.as_secs_f64() * 1e6).round() / 1e3
}

/// Solves the study and writes the files that were asked for. Loading began at `started`.
pub fn solve(
    study: &Study,
    warnings: Vec<Warning>,
    output: &Output,
    explains: bool,
    started: Instant,
) -> Result<Solved, Failure> {
    let wanted = Wanted {
        reasons: explains,
        ..Wanted::default()
    };
    let mut wanted = output.wanted(wanted)?;
    let is_on_paper = output.report.is_some() || output.site_sheets.is_some();
    if is_on_paper && !output.json && goes_by_miles(study) {
        wanted.units = UnitSystem::Imperial;
    }
    let mut solved = Solved::new(&mut Guide::default(), study, warnings, wanted, started)?;
    check_the_scorecard(&solved.answer)?;
    let options = Slide::in_options(solved.slide.as_ref(), output.options());
    solved
        .warnings
        .extend(output.write(study, &solved.answer, options)?);
    Ok(solved)
}

/// Whether the map's country does, and the question's own lengths were not typed in round metres.
fn goes_by_miles(study: &Study) -> bool {
    let question = &study.question;
    let typed = question
        .reach
        .and_then(crate::study::Reach::fixed)
        .into_iter()
        .chain(question.rings.iter().copied());
    let is_metric = typed.into_iter().any(|length| {
        length.unit() == crate::base::quantity::Unit::Metres && length.value() % 50.0 == 0.0
    });
    !is_metric && study.local_units() == UnitSystem::Imperial
}

/// Which numbers the candidates have is known only once they are rated.
fn check_the_scorecard(answer: &Answer) -> Result<(), String> {
    let weights = &answer.study.question.scorecard;
    if weights.is_empty() {
        return Ok(());
    }
    let sites = crate::tables::SitesTable::of(answer);
    let criteria = sites.criteria(answer);
    match weights.iter().find(|(name, _)| !criteria.knows(name)) {
        Some(_) if answer.found.candidates.is_empty() => Err(
            "--scorecard ranks candidates, and there are none. Give --candidates FILE.".to_owned(),
        ),
        Some((name, _)) => Err(format!(
            "--scorecard: no candidate has a number for “{name}”. They have {}.",
            criteria.names().join(", ")
        )),
        None => Ok(()),
    }
}

/// A question with nothing to search for is bad input. This names its likeliest cause.
fn refusal(warnings: &[Warning]) -> Option<String> {
    let nothing = warnings
        .iter()
        .find(|warning| warning.kind.leaves_no_answer())?;
    if nothing.kind != WarningKind::NothingTagged {
        return Some(nothing.with_its_flag());
    }
    let causes = [
        WarningKind::NoMatch,
        WarningKind::OffMap,
        WarningKind::NoCustomers,
        WarningKind::Column,
        WarningKind::SkippedRows,
    ];
    let cause = causes
        .iter()
        .find_map(|&kind| warnings.iter().find(|warning| warning.kind == kind));
    let advice = cause.map_or_else(
        || "Tag places with --positive COL=VALUE, or give them a “role” column.".to_owned(),
        Warning::with_its_flag,
    );
    Some(format!("{} {advice}", nothing.message))
}

pub fn writing<T>(path: &Path, write: impl FnOnce() -> T) -> T {
    let name = path.file_name().unwrap_or_default();
    watched_stage(format!("Writing {}", name.display()), write)
}

impl Output {
    /// What the command wants, and what the files need.
    pub fn wanted(&self, own: Wanted) -> Result<Wanted, Failure> {
        for path in &self.export {
            Format::of(path)?;
        }
        if self
            .trade_areas
            .as_ref()
            .is_some_and(|path| Format::of(path).ok() != Some(Format::GeoJson))
        {
            return Err("--trade-areas: the file's extension must be geojson.".into());
        }
        if self
            .site_sheets
            .as_ref()
            .is_some_and(|path| Format::of(path).ok() != Some(Format::Pdf))
        {
            return Err("--site-sheets: the file's extension must be pdf.".into());
        }
        let draws = !self.export.is_empty() || self.report.is_some();
        Ok(Wanted {
            heat: draws || self.scores.is_some(),
            reasons: draws || own.reasons,
            record: draws || own.record,
            fair: own.fair.max(if self.report.is_some() {
                FairTesting::GoalAndModel
            } else if draws {
                FairTesting::Goal
            } else {
                FairTesting::None
            }),
            cold_search: true,
            units: UnitSystem::of(self.miles),
            ..own
        })
    }

    pub fn options(&self) -> Options {
        Options {
            size: self.size.unwrap_or_default(),
            dark: self.dark,
            title: self.title.clone(),
            tables: self.tables.clone(),
            report: export::ReportChoices {
                author: self.author.clone().unwrap_or_default(),
                comment: self.comment.clone().unwrap_or_default(),
                left_out: Vec::new(),
            },
            parts: if self.map_only {
                export::Parts::MAP_ONLY
            } else {
                export::Parts::default()
            },
            ..Options::default()
        }
    }

    /// Writes the files that were asked for, and returns their caveats.
    pub fn write(
        &self,
        study: &Study,
        answer: &Answer,
        options: Options,
    ) -> Result<Vec<Warning>, Failure> {
        if let Some(path) = &self.save {
            writing(path, || file::save(study, path))?;
        }
        if let Some(path) = &self.scores {
            writing(path, || export::export_scores(answer, path))?;
        }
        let mut caveats = Vec::new();
        for path in &self.export {
            caveats.extend(writing(path, || export::export(answer, path, &options))?);
        }
        if let Some(path) = &self.report {
            caveats.extend(writing(path, || {
                export::export_report(answer, path, &options)
            })?);
        }
        if let Some(path) = &self.site_sheets {
            caveats.extend(writing(path, || {
                export::export_site_sheets(answer, path, None)
            })?);
        }
        if let Some(path) = &self.trade_areas {
            let options = Options {
                is_trade_areas: true,
                ..options
            };
            caveats.extend(writing(path, || export::export(answer, path, &options))?);
        }
        Ok(caveats)
    }

    /// The files that are to hold some of the answer.
    pub fn results(&self) -> impl Iterator<Item = &PathBuf> {
        self.export
            .iter()
            .chain(&self.scores)
            .chain(&self.report)
            .chain(&self.site_sheets)
            .chain(&self.trade_areas)
    }

    /// Refuses, before any work is done, any of these outputs and the `others` that could not be written.
    pub fn check<'a>(
        &self,
        read: impl Iterator<Item = &'a PathBuf>,
        others: &[PathBuf],
    ) -> Result<(), Failure> {
        let mut inputs = Inputs::default();
        inputs.add(read.flat_map(|path| with_companions(path)));
        let results: Vec<&PathBuf> = self.results().chain(others).collect();
        export::check_outputs(&results, &inputs)?;
        // A study may replace a study, so it is checked apart, and then against the others by name.
        export::check_outputs(
            results.into_iter().chain(&self.save),
            &Inputs::for_a_study(),
        )?;
        Ok(())
    }
}

impl Solved {
    /// Loading began at `started`.
    pub fn new(
        guide: &mut Guide,
        study: &Study,
        mut warnings: Vec<Warning>,
        wanted: Wanted,
        started: Instant,
    ) -> Result<Self, Failure> {
        let load = started.elapsed();
        let worded = |why: IndexError| match why {
            IndexError::Network(why) => in_roads(study, &why),
            IndexError::Cancelled(why) => why.to_string(),
        };
        watched(|progress| guide.solver.map(&crate::tour::asked(study), progress))
            .map_err(worded)?;
        let index = started.elapsed() - load;
        let solve = |progress: &Progress| {
            progress.begin("Searching the roads", 0)?;
            guide.solve(study, wanted, progress)
        };
        let Told { answer, slide } = if study.question.plans() {
            watched_plan(solve)
        } else {
            watched(solve)
        }
        .map_err(worded)?;
        warnings.splice(0..0, words::warnings(&answer));
        if answer.found.plan().is_some_and(|plan| !plan.is_finished) {
            let message = "The plan is unfinished: it is the best that was found before Ctrl+C.";
            warnings.push(Warning::new(WarningKind::UnfinishedPlan, message));
        }
        match refusal(&warnings) {
            Some(refusal) => Err(refusal.into()),
            None => Ok(Self {
                answer,
                slide,
                warnings,
                load,
                index,
            }),
        }
    }

    /// The fields that every command with a map has, after their `own`.
    pub fn json(&self, own: Value) -> Value {
        let answer = &self.answer;
        let network = &self.answer.map.network;
        let mut timings = json!({"load": milliseconds(self.load), "index": milliseconds(self.index), "search": milliseconds(answer.found.timings.search)});
        if let Some(heat) = answer.found.timings.heat {
            timings["heat"] = milliseconds(heat).into();
        }
        let shared = json!({
            "unit": network.unit,
            "pois": {
                "read": answer.study.data.places.len(),
                "skipped": answer.study.data.origin.skipped_places,
                "positive": answer.places.tagged.count(Role::Positive),
                "negative": answer.places.tagged.count(Role::Negative),
                "reference": answer.places.references.len(),
            },
            "network": network_json(network),
            "source": answer.study.data.origin.source,
            "synthetic": answer.study.synthetic_label().is_some(),
            "credits": answer.credits(),
        });
        let people = answer.population.as_ref().map(
            |population| json!({"people": {"homes": population.homes, "total": population.total}}),
        );
        merged([
            own,
            people.unwrap_or_default(),
            model_json(answer),
            shared,
            warnings_json(&self.warnings),
            json!({"timings_ms": timings}),
        ])
    }
}

pub fn network_json(network: &crate::engine::network::Network) -> Value {
    json!({
        "vertices": network.vertices.len(),
        "edges": network.edges.len(),
        "components": network.summary.components,
        "length": network.summary.length,
        "main_vertices": network.main_vertices,
        "main_length": network.summary.main_length,
    })
}

pub fn merged(objects: impl IntoIterator<Item = Value>) -> Value {
    objects
        .into_iter()
        .filter_map(|object| {
            if let Value::Object(fields) = object {
                Some(fields)
            } else {
                None
            }
        })
        .flatten()
        .collect()
}

/// Routine notes, such as what a file held, are kept apart from the warnings.
pub fn warnings_json(warnings: &[Warning]) -> Value {
    let (notes, warnings): (Vec<_>, Vec<_>) = warnings
        .iter()
        .map(|warning| Warning {
            kind: warning.kind,
            message: warning.with_its_flag(),
            at: None,
            flag: None,
        })
        .partition(|warning| warning.kind.is_routine());
    json!({"warnings": warnings, "notes": notes})
}

pub fn print_warnings(warnings: &[Warning]) {
    for warning in warnings {
        _ = writeln!(
            io::stderr(),
            "{}: {}",
            if warning.kind.is_serious() {
                "warning"
            } else {
                "note"
            },
            warning.with_its_flag()
        );
    }
}

/// The rows under a header, in columns as wide as their cells.
pub fn print_table(
    out: &mut dyn Write,
    header: &[&str],
    rows: impl IntoIterator<Item = Vec<String>>,
) -> io::Result<()> {
    let rows: Vec<Vec<String>> =
        std::iter::once(header.iter().map(|&name| name.to_owned()).collect())
            .chain(rows)
            .collect();
    let widths: Vec<usize> = (0..header.len())
        .map(|column| {
            rows.iter()
                .map(|row| row[column].chars().count())
                .max()
                .unwrap_or(0)
        })
        .collect();
    for row in rows {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| {
            format!(
                "{:<width$}",
                cell.replace(char::is_control, " ").replace('−', "-")
            )
        });
        writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}

pub fn coordinate(value: f64) -> String {
    Cell::coordinate(value).text
}

/// Prints one of the answer's tables.
pub fn print(out: &mut dyn Write, table: &Table) -> io::Result<()> {
    let header: Vec<&str> = table
        .columns
        .iter()
        .map(|column| column.name.as_str())
        .collect();
    let rows = table
        .rows
        .iter()
        .map(|row| row.iter().map(|cell| cell.text.clone()).collect());
    print_table(out, &header, rows)
}

/// Where the data is from, in one line.
pub fn print_source(out: &mut dyn Write, answer: &Answer) -> io::Result<()> {
    let study = &answer.study;
    let parts: Vec<&str> = [study.data.origin.source.as_str()]
        .into_iter()
        .chain(study.synthetic_label())
        .chain(answer.credits())
        .collect();
    writeln!(out, "Data: {}", parts.join(" · "))
}

/// The look-alike model's weights by name, where there is one.
fn model_json(answer: &Answer) -> Value {
    let Some(learnt) = &answer.learnt else {
        return Value::Null;
    };
    json!({"model": Features::NAMES.into_iter().zip(learnt.model.weights.0).collect::<Value>()})
}
