//! `cornerlot solve`

use crate::compare::Subject;
use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use super::args::{Output, Solve};
use super::output::{Solved, print_table};
use super::terminal::watched_stage;
use super::{Failure, load, output, question};
use crate::answer::{
    Answer, Bar, Basis, Decision, Figures, GroupReason, Merit, Reasons, Resemblance,
};
use crate::base::wording::{counted, signed};
use crate::demo::Demo;
use crate::engine::lookalike::Factor;
use crate::import::{apply, is_companion};
use crate::study::{Role, SiteRef};
use crate::tables::{Detail, SitesTable};
use crate::words;

pub fn run(args: &Solve, out: &mut dyn Write) -> Result<(), Failure> {
    let started = Instant::now();
    let (study, warnings) = question::study(args)?;
    answer(
        output::solve(
            &study,
            warnings,
            &args.output,
            args.search.why || !args.output.json,
            started,
        )?,
        &args.output,
        args.search.why,
        out,
    )
}

/// What the window would have opened, answered as text.
pub fn without_window(
    demo: Option<Demo>,
    files: &[PathBuf],
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let started = Instant::now();
    let items: Vec<_> = files
        .iter()
        .filter(|path| !is_companion(path, files))
        .map(|path| load::item(path, None))
        .collect::<Result<_, _>>()?;
    let study = apply(load::start(None, demo)?.as_ref(), &items)?;
    let plain = Output::default();
    answer(
        output::solve(&study, Vec::new(), &plain, false, started)?,
        &plain,
        false,
        out,
    )
}

fn answer(solved: Solved, output: &Output, why: bool, out: &mut dyn Write) -> Result<(), Failure> {
    output::print_warnings(&solved.warnings);
    // The text is made first, so that the line of progress never stands in the middle of it.
    let mut text = Vec::new();
    watched_stage("Comparing the sites", || {
        if output.json {
            writeln!(
                text,
                "{:#}",
                solved.json(super::json::of_answer(&solved.answer, why))
            )
        } else {
            print(&solved.answer, why, &mut text)
        }
    })?;
    out.write_all(&text)?;
    // The index is many small pieces, and the process need not wait for them to be freed.
    rayon::spawn(|| drop(solved));
    Ok(())
}

fn print(answer: &Answer, why: bool, out: &mut dyn Write) -> std::io::Result<()> {
    let explained: Vec<Reasons> = (0..answer.found.sites.len())
        .take(if why { usize::MAX } else { 1 })
        .filter_map(|index| answer.explain(SiteRef::Shortlist(index)))
        .collect();
    if let Some(text) = words::closings(answer) {
        writeln!(out, "{text}\n{}", words::NO_ADVICE)?;
    }
    match (&answer.found.decision, explained.first()) {
        (Decision::Plan(plan), _) => writeln!(out, "{}\n", words::plan_summary(answer, plan))?,
        (Decision::Shortlist(_), Some(best)) => {
            writeln!(out, "{}\n", words::recommendation(answer, best))?
        }
        (Decision::Shortlist(_), None) => writeln!(out, "There is no site.")?,
        (Decision::Closings, _) => {}
    }
    print_sites(answer, out)?;
    if let Some(plan) = answer.found.plan() {
        writeln!(out, "\n{}", words::plan_bound(answer, plan))?;
    }
    if why {
        for reasons in &explained {
            print_reasons(answer, reasons, out)?;
        }
    }
    if let Some(stability) = answer.found.stability() {
        writeln!(out, "\n{}", words::how_sure(answer, stability))?;
    }
    let subtitle = words::subtitle(answer);
    match answer.basis() {
        Basis::Tags => writeln!(
            out,
            "\nNear {} and away from {}, on {}. Lower scores are better. {} took {} ms.",
            counted(answer.places.tagged.count(Role::Positive), "place"),
            answer.places.tagged.count(Role::Negative),
            counted(answer.map.network.main_edges, "road"),
            answer.study.question.algorithm.label(),
            output::milliseconds(answer.found.timings.search)
        )?,
        Basis::People(_) => writeln!(out, "\n{subtitle}. {}", words::ESTIMATES)?,
        Basis::Likeness(_) => writeln!(
            out,
            "\n{}\n{subtitle}. {}",
            words::habits(answer).join(" "),
            words::plan_key(answer)
        )?,
    }
    output::print_source(out, answer)
}

fn print_sites(answer: &Answer, out: &mut dyn Write) -> std::io::Result<()> {
    if !answer.found.sites.is_empty() {
        output::print(out, &SitesTable::of_best(answer, Detail::Full).table)?;
    }
    print_compared(answer, out)
}

fn print_reasons(answer: &Answer, reasons: &Reasons, out: &mut dyn Write) -> std::io::Result<()> {
    writeln!(out, "\n{}\n", words::recommendation(answer, reasons))?;
    match &reasons.location.merit {
        Merit::Nearness => print_groups(answer, reasons, out),
        Merit::Customers(figures) => print_customers(answer, figures, out),
        Merit::Likeness(resemblance) => print_factors(answer, reasons, resemblance, out),
    }
}

/// The most rows of a table of reasons.
const ROWS: usize = 14;

fn print_factors(
    answer: &Answer,
    reasons: &Reasons,
    resemblance: &Resemblance,
    out: &mut dyn Write,
) -> std::io::Result<()> {
    let row = |(factor, part): (Factor, f64)| {
        let note = words::factor_note(answer, &reasons.location, factor);
        vec![
            words::factor_name(factor).to_owned(),
            note.unwrap_or_default(),
            format!("{part:+.2}"),
        ]
    };
    print_table(
        out,
        &["What", "Here", "Against an average road"],
        Factor::ALL.into_iter().zip(resemblance.parts).map(row),
    )?;
    writeln!(
        out,
        "{}",
        words::most_alike(answer, &reasons.location).unwrap_or_default()
    )
}

fn print_customers(answer: &Answer, figures: &Figures, out: &mut dyn Write) -> std::io::Result<()> {
    let sources = words::sources(answer, &figures.capture)
        .into_iter()
        .map(|source| vec![source.name.to_owned(), source.people.to_string()]);
    let losers = words::losers(answer, &figures.capture, ROWS / 2)
        .into_iter()
        .map(|loser| vec![format!("  from {}", loser.name), loser.people.to_string()]);
    print_table(out, &["Who", "People"], sources.chain(losers))
}

fn print_groups(answer: &Answer, reasons: &Reasons, out: &mut dyn Write) -> std::io::Result<()> {
    let groups = answer.by_group(reasons, None);
    let row = |group: &GroupReason| {
        let label = words::group_labels(answer, reasons, [group], &[]).remove(0);
        vec![label.name, label.note, words::share_of_lead(group.share)]
    };
    print_table(
        out,
        &["Group", "Places", "Against a typical site"],
        groups
            .iter()
            .filter(|group| group.bears())
            .take(ROWS)
            .map(row),
    )?;
    if let Some(line) = words::out_of_reach(&groups) {
        writeln!(out, "{line}")?;
    }
    writeln!(out)?;
    let row = |bar: Bar| {
        let facts = |index: usize| {
            (
                signed(answer.places.tagged[index].influence),
                answer.units.show(reasons.trips[index]),
            )
        };
        let (influence, distance) = bar.place.map(facts).unwrap_or_default();
        vec![bar.name, influence, distance, signed(bar.part)]
    };
    print_table(
        out,
        &["Place", "Influence", "Distance", "Part of the score"],
        answer.bars(reasons, ROWS).into_iter().map(row),
    )
}

/// The tables of the candidates and the closed stores, and of the sites' rings if those were asked for.
fn print_compared(answer: &Answer, out: &mut dyn Write) -> std::io::Result<()> {
    let question = &answer.study.question;
    let has_rings = !question.rings.is_empty()
        || answer
            .study
            .data
            .homes
            .as_ref()
            .is_some_and(|homes| !homes.counts.is_empty());
    if answer.found.candidates.is_empty()
        && answer.closings.is_none()
        && !has_rings
        && question.sales.is_none()
    {
        return Ok(());
    }
    let sites = SitesTable::of(answer);
    let kinds: [&dyn Fn(Subject) -> bool; 3] = [
        &|subject| has_rings && matches!(subject, Subject::Site(_)),
        &|subject| matches!(subject, Subject::Candidate(_)),
        &|subject| matches!(subject, Subject::Store(key) if answer.is_closed(key)),
    ];
    for is_of_kind in kinds {
        let rows = sites.rows(|row| is_of_kind(row.subject));
        if !rows.is_empty() {
            writeln!(out)?;
            output::print(
                out,
                &sites.table.part(&rows, |_, column| {
                    has_rings || column.detail < Detail::Full || column.name == "Remark"
                }),
            )?;
        }
    }
    let is_together = answer
        .closings
        .as_ref()
        .is_some_and(|closings| closings.closed.len() > 1);
    let remarks = words::spending(answer)
        .into_iter()
        .chain(is_together.then(|| words::EACH_ALONE.to_owned()))
        .chain(words::why_passed_over(answer));
    let remarks: Vec<String> = remarks
        .chain(sites.comparison.sales.as_ref().map(words::against_sales))
        .collect();
    if !remarks.is_empty() {
        writeln!(out, "\n{}", remarks.join(" "))?;
    }
    Ok(())
}
