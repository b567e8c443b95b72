//! `cornerlot solve`

use super::comparing;
use crate::compare::Comparison;
use crate::compare::Subject;
use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use serde_json::{Value, json};

use super::args::{Output, Solve};
use super::output::{self, Solved, coordinate, print_table};
use super::terminal::watched_stage;
use super::{Failure, load, question};
use crate::answer::{Answer, Bar, GroupReason, Location, Reasons};
use crate::base::quantity::{Length, People};
use crate::base::wording::{counted, number, signed};
use crate::demo::Demo;
use crate::engine::lookalike::Factor;
use crate::import::{apply, is_companion};
use crate::study::{Role, SiteRef};
use crate::{tables, words};

pub fn run(args: &Solve, out: &mut dyn Write) -> Result<(), Failure> {
    let started = Instant::now();
    let (study, warnings) = question::study(args)?;
    answer(
        output::solve(&study, warnings, &args.output, args.search.why, started)?,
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
            writeln!(text, "{:#}", solved.json(as_json(&solved.answer, why)))
        } else {
            print(&solved.answer, why, &mut text)
        }
    })?;
    out.write_all(&text)?;
    // The index is many small pieces, and the process need not wait for them to be freed.
    rayon::spawn(|| drop(solved));
    Ok(())
}

fn as_json(answer: &Answer, why: bool) -> Value {
    let is_compared = answer.population.is_some()
        || !answer.stores.is_empty()
        || !answer.found.candidates.is_empty()
        || !answer.study.question.rings.is_empty()
        || answer.closings.is_some();
    let comparison = if is_compared {
        Comparison::of(answer)
    } else {
        Comparison::default()
    };
    let compared = |subject: Subject| {
        let Some(row) = comparison.row(subject) else {
            return Value::Null;
        };
        output::merged([
            comparing::neighbours_json(answer, &comparison, row),
            comparing::lot_json(answer, row).unwrap_or_default(),
        ])
    };
    let site = |rank: usize, at: &Location, site: Option<SiteRef>| {
        let mut fields = json!({"rank": rank, "score": answer.goal.value(at.score), "x": at.position.x, "y": at.position.y, "road": at.street, "name": at.name});
        fields = output::merged([fields, figures_json(answer, at)]);
        if answer.population.is_some() || answer.learnt.is_some() {
            fields["like_mine"] = json!(at.like_mine());
        }
        if why && let Some(reasons) = site.and_then(|site| answer.explain(site)) {
            let part = |(index, tagged): (usize, &crate::answer::TaggedPlace)| {
                let id = answer
                    .study
                    .data
                    .places
                    .get(tagged.key)
                    .map(|place| &place.info.id);
                json!({"id": id, "influence": tagged.influence, "distance": reasons.distances[index].value(), "score": reasons.parts[index]})
            };
            fields["why"] = answer.places.tagged.iter().enumerate().map(part).collect();
        }
        fields
    };
    let sites = answer.found.sites.iter().enumerate().map(|(index, at)| {
        output::merged([
            site(index + 1, at, Some(SiteRef::Shortlist(index))),
            compared(Subject::Site(index)),
        ])
    });
    let mut fields =
        json!({"sites": sites.collect::<Value>(), "reach": answer.scope.reach.map(Length::value)});
    if answer.goal.offers_plans() {
        fields["plan"] = plan_json(answer);
    }
    if !answer.found.candidates.is_empty() {
        let candidates = answer.found.candidates.iter().enumerate().map(|(index, rated)| {
            let own = json!({"name": rated.name, "gap": rated.gap, "cost": rated.cost, "skyline": rated.on_skyline, "allowed": rated.allowed});
            output::merged([site(rated.rank, &rated.location, rated.id.map(SiteRef::Candidate)), own, compared(Subject::Candidate(index))])
        });
        fields["candidates"] = candidates.collect();
    }
    if let Some(stability) = &answer.found.stability {
        fields["how_sure"] = json!({"shifts": stability.shifts.iter().map(|shift| shift.value()).collect::<Value>(), "nearly_as_good_score": answer.goal.value(stability.near_score)});
    }
    output::merged([fields, comparing::stores_json(answer, &comparison)])
}

fn figures_json(answer: &Answer, site: &Location) -> Value {
    let Some(takings) = site.figures.as_ref().map(|figures| &figures.takings) else {
        return Value::Null;
    };
    let loser = |&(number, people): &(usize, People)| {
        let existing = answer.stores.get(number)?;
        Some(
            json!({"id": answer.study.data.places.get(existing.key)?.info.id, "side": existing.store.side, "people": people}),
        )
    };
    let mut fields = json!({"people": takings.people});
    if answer.goal.goes_by_people() {
        fields["gain"] = json!(takings.gain);
    }
    if answer.goal.has_rivals() {
        fields["from_own"] = json!(takings.from_own);
        fields["from_rivals"] = json!(takings.from_rivals);
        fields["new"] = json!(takings.new);
        fields["losers"] = takings.losers.iter().filter_map(loser).take(10).collect();
    }
    fields
}

/// Of a shortlist, the plan is the first site's.
fn plan_json(answer: &Answer) -> Value {
    let amount = |score| answer.goal.value(score).amount;
    let best = answer.found.sites.first().map(|site| amount(site.score));
    let spent = answer
        .planned_lots()
        .iter()
        .filter_map(|lot| lot.cost)
        .fold(0.0, |sum, cost| sum + cost);
    let cost = json!(
        answer
            .study
            .question
            .plan
            .budget
            .map(|_| json!({"cost": spent}))
    );
    if answer.goal.is_learnt() {
        let fields = json!({"goal": answer.goal, "before": null, "value": best, "bound": null});
        return output::merged([fields, cost]);
    }
    let [before, after_closing] =
        [answer.as_it_is().1, answer.population.as_ref()].map(|population| population?.before);
    let value = best.or(after_closing);
    let mut fields = json!({"goal": answer.goal, "before": before, "value": value});
    if answer.closings.is_some() {
        fields["after_closing"] = json!(after_closing);
    }
    fields = output::merged([fields, cost]);
    if let Some(plan) = &answer.found.plan {
        fields["bound"] = json!(plan.bound);
        fields["gap"] = json!(plan.gap());
        fields["curve"] = json!(plan.curve);
        fields["finished"] = json!(plan.is_finished);
    } else if answer.study.question.adds_no_store() {
        fields["bound"] = Value::Null;
    } else {
        // With no site, there is nothing that could be better.
        fields["bound"] = json!(best.and(answer.found.floor).map(amount).or(value));
    }
    fields
}

fn print(answer: &Answer, why: bool, out: &mut dyn Write) -> std::io::Result<()> {
    let explained: Vec<Reasons> = (0..answer.found.sites.len())
        .take(if why { usize::MAX } else { 1 })
        .filter_map(|index| answer.explain(SiteRef::Shortlist(index)))
        .collect();
    if let Some(text) = words::closings(answer) {
        writeln!(out, "{text}\n{}", words::NO_ADVICE)?;
    }
    match (&answer.found.plan, explained.first()) {
        (Some(plan), _) => writeln!(out, "{}\n", words::plan_summary(answer, plan))?,
        (None, None) if answer.study.question.adds_no_store() => {}
        (None, Some(best)) => writeln!(out, "{}\n", words::recommendation(answer, best))?,
        (None, None) => writeln!(out, "There is no site.")?,
    }
    print_sites(answer, out)?;
    if let Some(plan) = &answer.found.plan {
        writeln!(out, "\n{}", words::plan_bound(answer, plan))?;
    }
    if why {
        for reasons in &explained {
            print_reasons(answer, reasons, out)?;
        }
    }
    if let Some(stability) = &answer.found.stability {
        writeln!(out, "\n{}", words::how_sure(answer, stability))?;
    }
    if answer.goal.is_learnt() {
        writeln!(
            out,
            "\n{}\n{}. {}",
            words::lessons(answer).join(" "),
            words::subtitle(answer),
            words::plan_key(answer)
        )?;
        return output::print_source(out, answer);
    }
    if answer.goal.goes_by_people() {
        writeln!(out, "\n{}. {}", words::subtitle(answer), words::ESTIMATES)?;
        return output::print_source(out, answer);
    }
    writeln!(
        out,
        "\nNear {} and away from {}, on {}. Lower scores are better. {} took {} ms.",
        counted(answer.places.tagged.count(Role::Positive), "place"),
        answer.places.tagged.count(Role::Negative),
        counted(answer.map.network.main_edges, "road"),
        answer.study.question.algorithm.label(),
        output::milliseconds(answer.found.timings.search),
    )?;
    output::print_source(out, answer)
}

fn print_sites(answer: &Answer, out: &mut dyn Write) -> std::io::Result<()> {
    let sites = &answer.found.sites;
    let row = |(site, rank): (&Location, usize)| {
        vec![
            rank.to_string(),
            number(site.score),
            coordinate(site.position.x),
            coordinate(site.position.y),
            site.name.clone(),
        ]
    };
    if sites.is_empty() {
        // The line above has said that there is none.
    } else if answer.goal.goes_by_tags() {
        let [x, y] = words::axes(answer);
        print_table(
            out,
            &["Site", "Score", x, y, "Where"],
            sites.iter().zip(1..).map(row),
        )?;
    } else {
        output::print(out, &tables::sites(answer))?;
    }
    comparing::print(answer, out)
}

fn print_reasons(answer: &Answer, reasons: &Reasons, out: &mut dyn Write) -> std::io::Result<()> {
    const ROWS: usize = 14;
    writeln!(out, "\n{}\n", words::recommendation(answer, reasons))?;
    if let Some(resemblance) = &reasons.location.resemblance
        && answer.goal.is_learnt()
    {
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
        return writeln!(
            out,
            "{}",
            words::most_alike(answer, &reasons.location).unwrap_or_default()
        );
    }
    if answer.goal.goes_by_people()
        && let Some(figures) = &reasons.location.figures
    {
        let sources = words::sources(answer, &figures.takings)
            .into_iter()
            .map(|source| vec![source.name.to_owned(), source.people.to_string()]);
        let losers = words::losers(answer, &figures.takings, ROWS / 2)
            .into_iter()
            .map(|loser| vec![format!("  from {}", loser.name), loser.people.to_string()]);
        return print_table(out, &["Who", "People"], sources.chain(losers));
    }
    let groups = answer.by_group(reasons, None);
    let row = |group: &GroupReason| {
        vec![
            group.name.clone(),
            words::group_note(answer, group),
            words::share_of_lead(group.share),
        ]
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
