//! `cornerlot solve`

use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use serde_json::{Value, json};

use super::args::{Output, Solve};
use super::output::{self, Solved, coordinate, print_table};
use super::{Failure, load, question};
use crate::answer::{Answer, Bar, GroupReason, Location, RatedCandidate, Reasons};
use crate::base::quantity::{Length, People};
use crate::base::wording::{counted, number, signed};
use crate::demo::Demo;
use crate::engine::market::Goal;
use crate::import::{apply, is_companion};
use crate::study::{Role, SiteRef};
use crate::words;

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
    if output.json {
        writeln!(out, "{:#}", solved.json(as_json(&solved.answer, why)))?
    } else {
        print(&solved.answer, why, out)?
    }
    // The index is many small pieces, and the process need not wait for them to be freed.
    rayon::spawn(|| drop(solved));
    Ok(())
}

fn as_json(answer: &Answer, why: bool) -> Value {
    let site = |rank: usize, at: &Location, site: Option<SiteRef>| {
        let mut fields = json!({"rank": rank, "score": answer.goal.value(at.score), "x": at.position.x, "y": at.position.y, "road": at.street, "name": at.name});
        fields = output::merged([fields, figures_json(answer, at)]);
        if let Some(reasons) = site.filter(|_| why).and_then(|site| answer.explain(site)) {
            let part = |(index, tagged): (usize, &crate::answer::TaggedPlace)| {
                let id = answer
                    .study
                    .data
                    .places
                    .get(tagged.key)
                    .map(|place| &place.info.id);
                json!({"id": id, "influence": tagged.influence, "distance": reasons.distances[index].value(), "score": reasons.parts[index]})
            };
            fields["why"] = answer.tagged.iter().enumerate().map(part).collect();
        }
        fields
    };
    let sites = answer
        .sites
        .iter()
        .enumerate()
        .map(|(index, at)| site(index + 1, at, Some(SiteRef::Shortlist(index))));
    let mut fields =
        json!({"sites": sites.collect::<Value>(), "reach": answer.reach.map(Length::value)});
    if answer.goal != Goal::Score {
        fields["plan"] = plan_json(answer);
    }
    if !answer.candidates.is_empty() {
        let candidates = answer.candidates.iter().map(|rated| {
            let own = json!({"name": rated.name, "gap": rated.gap, "cost": rated.cost, "skyline": rated.on_skyline, "allowed": rated.allowed});
            output::merged([site(rated.rank, &rated.location, rated.id.map(SiteRef::Candidate)), own])
        });
        fields["candidates"] = candidates.collect();
    }
    if let Some(stability) = &answer.stability {
        fields["how_sure"] = json!({"shifts": stability.shifts.iter().map(|shift| shift.value()).collect::<Value>(), "nearly_as_good_score": answer.goal.value(stability.near_score)});
    }
    fields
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
    match answer.goal {
        Goal::Score => json!({"people": takings.people}),
        Goal::Coverage | Goal::Trips => json!({"people": takings.people, "gain": takings.gain}),
        Goal::Share => json!({
        "people": takings.people, "gain": takings.gain, "from_own": takings.from_own, "from_rivals": takings.from_rivals, "new": takings.new,
        "losers": takings.losers.iter().filter_map(loser).take(10).collect::<Value>(),
        }),
    }
}

/// Of a shortlist, the plan is the first site's.
fn plan_json(answer: &Answer) -> Value {
    let before = answer
        .population
        .as_ref()
        .and_then(|population| population.before);
    let value = answer
        .sites
        .first()
        .map(|site| answer.goal.value(site.score))
        .or(before);
    match &answer.plan {
        Some(plan) => {
            json!({"goal": answer.goal, "before": before, "value": value, "bound": plan.bound, "gap": plan.gap(), "curve": plan.curve})
        }
        None => {
            json!({"goal": answer.goal, "before": before, "value": value, "bound": answer.floor.filter(|_| !answer.sites.is_empty()).map(|floor| answer.goal.value(floor)).or(value)})
        }
    }
}

fn print(answer: &Answer, why: bool, out: &mut dyn Write) -> std::io::Result<()> {
    let explained: Vec<Reasons> = (0..answer.sites.len())
        .take(if why { usize::MAX } else { 1 })
        .filter_map(|index| answer.explain(SiteRef::Shortlist(index)))
        .collect();
    match (&answer.plan, explained.first()) {
        (Some(plan), _) => writeln!(
            out,
            "{} {}\n",
            words::plan_summary(answer, plan),
            words::plan_bound(answer, plan)
        )?,
        (None, Some(best)) => writeln!(out, "{}\n", words::recommendation(answer, best))?,
        (None, None) => writeln!(out, "There is no site.")?,
    }
    print_sites(answer, out)?;
    for reasons in explained.iter().filter(|_| why) {
        print_reasons(answer, reasons, out)?;
    }
    if let Some(stability) = &answer.stability {
        writeln!(out, "\n{}", words::how_sure(answer, stability))?;
    }
    if answer.goal != Goal::Score {
        writeln!(out, "\n{}. {}", words::subtitle(answer), words::ESTIMATES)?;
        return output::print_source(out, answer);
    }
    writeln!(
        out,
        "\nNear {} and away from {}, on {}. Lower scores are better. {} took {} ms.",
        counted(answer.tagged.count(Role::Positive), "place"),
        answer.tagged.count(Role::Negative),
        counted(answer.map.network.main_edges, "road"),
        answer.study.question.algorithm.label(),
        output::milliseconds(answer.timings.search),
    )?;
    output::print_source(out, answer)
}

fn print_sites(answer: &Answer, out: &mut dyn Write) -> std::io::Result<()> {
    let [x, y] = output::axes(answer);
    let cells = |rank: usize, at: &Location| {
        vec![
            rank.to_string(),
            if answer.goal == Goal::Trips {
                words::gain(answer, answer.goal.value(at.score))
            } else {
                number(answer.goal.value(at.score))
            },
            coordinate(at.position.x),
            coordinate(at.position.y),
            at.name.clone(),
        ]
    };
    let value = match answer.goal {
        Goal::Score => "Score",
        Goal::Trips => "Mean trip",
        Goal::Coverage | Goal::Share => "People",
    };
    if answer.goal != Goal::Score && !answer.sites.is_empty() {
        let [people, gain, from_own] = words::plan_headers(answer);
        let row = |(at, rank): (&Location, usize)| {
            let mut row = cells(rank, at);
            row.splice(1..2, words::plan_row(answer, at));
            row
        };
        print_table(
            out,
            &["Site", people, gain, from_own, x, y, "Where"],
            answer.sites.iter().zip(1..).map(row),
        )?;
    } else if !answer.sites.is_empty() {
        print_table(
            out,
            &["Site", "Score", x, y, "Where"],
            answer
                .sites
                .iter()
                .zip(1..)
                .map(|(at, rank)| cells(rank, at)),
        )?;
    }
    if !answer.candidates.is_empty() {
        let row = |rated: &RatedCandidate| {
            let own = [
                rated.name.clone(),
                if answer.goal == Goal::Score {
                    signed(rated.gap)
                } else {
                    words::behind(answer, rated.gap)
                },
                rated.cost.map(number).unwrap_or_default(),
                rated.remark().unwrap_or_default().to_owned(),
            ];
            cells(rated.rank, &rated.location)
                .into_iter()
                .chain(own)
                .collect()
        };
        writeln!(out)?;
        print_table(
            out,
            &["Rank", value, x, y, "Where", "Candidate", "Gap", "Cost", ""],
            answer.candidates.iter().map(row),
        )?;
    }
    Ok(())
}

fn print_reasons(answer: &Answer, reasons: &Reasons, out: &mut dyn Write) -> std::io::Result<()> {
    const ROWS: usize = 14;
    writeln!(out, "\n{}\n", words::recommendation(answer, reasons))?;
    if let Some(figures) = reasons
        .location
        .figures
        .as_ref()
        .filter(|_| answer.goal != Goal::Score)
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
            words::share_of_lead(group),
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
    words::out_of_reach(&groups)
        .iter()
        .try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out)?;
    let row = |bar: Bar| {
        let facts = |index: usize| {
            (
                signed(answer.tagged[index].influence),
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
