//! `cornerlot solve`

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use serde_json::{Value, json};

use super::args::{Output, Solve};
use super::output::{self, Solved, coordinate, print_table};
use super::{Failure, load};
use crate::answer::{Answer, Location};
use crate::demo::Demo;
use crate::import::{Purpose, apply, is_companion};
use crate::quantity::{Length, TypedLength};
use crate::study::{Evidence, Mark, Role, SiteRef, Study, Warning};
use crate::wording::{counted, number, signed};

pub fn run(args: &Solve, out: &mut dyn Write) -> Result<(), Failure> {
    let started = Instant::now();
    let (study, warnings) = study(args)?;
    answer(
        &output::solve(&study, warnings, &args.output, started)?,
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
        &output::solve(&study, Vec::new(), &plain, started)?,
        &plain,
        false,
        out,
    )
}

fn study(
    Solve {
        study,
        demo,
        input,
        tags,
        customers,
        similarity,
        search,
        output,
    }: &Solve,
) -> Result<(Study, Vec<Warning>), Failure> {
    let mut base = load::start(study.as_ref(), *demo)?;
    if let Some(demo) = base.as_mut().filter(|_| demo.is_some()) {
        // A demo's own tags are an example, and give way to the user's.
        demo.question.case_study = None;
        demo.retag(|_, tag| {
            tag.role = tag
                .role
                .filter(|_| tags.positive.is_empty() && tags.negative.is_empty());
            tag.reference &= tags.reference.is_empty();
        });
    }
    let files = [
        (similarity.as_slice(), Purpose::Similarity),
        (&search.within, Purpose::Within),
        (&search.avoid, Purpose::Avoid),
        (search.candidates.as_slice(), Purpose::Candidates),
    ];
    let files = files
        .into_iter()
        .flat_map(|(paths, purpose)| paths.iter().map(move |path| (path, purpose)));
    let files: Vec<_> = customers.files().chain(files).collect();
    output.check(
        study
            .iter()
            .chain(&input.roads)
            .chain(&input.pois)
            .chain(files.iter().map(|(path, _)| *path)),
    )?;
    let mut study = load::study(base, input, files.into_iter())?;

    let marks = Mark::ALL
        .into_iter()
        .zip([&tags.positive, &tags.negative, &tags.reference]);
    let mut warnings = study.mark_where(
        &marks
            .flat_map(|(mark, filters)| filters.iter().map(move |filter| (mark, filter.clone())))
            .collect::<Vec<_>>(),
    );
    if let Evidence::Customers(known) = &mut study.data.evidence {
        warnings.extend(customers.correct(Arc::make_mut(known))?);
    }
    let unit = study.question.rules.unit(study.data.roads.space);
    let question = &mut study.question;
    let length = |flag: &str, typed: Option<TypedLength>| {
        typed
            .map(|typed| {
                typed
                    .on_network(unit)
                    .map_err(|why| format!("{flag}: {why}."))
            })
            .transpose()
    };
    question.clustering = customers.clustering(question.clustering);
    question.algorithm = search.algorithm.unwrap_or(question.algorithm);
    question.top = search.top.map_or(question.top, usize::from);
    question.spacing = length("--spacing", search.spacing)?.or(question.spacing);
    question.reach = length("--reach", search.reach)?.or(question.reach);
    question.how_sure |= search.how_sure;
    study.selection.routes |= search.why;
    if !search.site_roads.is_empty() {
        question.classes = search.site_roads.clone().into();
    }
    Ok((study, warnings))
}

fn answer(solved: &Solved, output: &Output, why: bool, out: &mut dyn Write) -> Result<(), Failure> {
    output::print_warnings(&solved.warnings);
    if output.json {
        writeln!(out, "{:#}", solved.json(as_json(&solved.answer, why)))?
    } else {
        print(&solved.answer, why, out)?
    }
    Ok(())
}

fn as_json(answer: &Answer, why: bool) -> Value {
    let site = |rank: usize, at: &Location, site: Option<SiteRef>| {
        let mut fields = json!({"rank": rank, "score": at.score, "x": at.position.x, "y": at.position.y, "road": at.street});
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
    if !answer.candidates.is_empty() {
        let candidates = answer.candidates.iter().map(|rated| {
            let own = json!({"name": rated.name, "gap": rated.gap, "cost": rated.cost, "skyline": rated.on_skyline, "allowed": rated.allowed});
            output::merged([site(rated.rank, &rated.location, rated.id.map(SiteRef::Candidate)), own])
        });
        fields["candidates"] = candidates.collect();
    }
    if let Some(stability) = &answer.stability {
        fields["how_sure"] = json!({"shifts": stability.shifts.iter().map(|shift| shift.value()).collect::<Value>(), "nearly_as_good_score": stability.near_score});
    }
    fields
}

fn print(answer: &Answer, why: bool, out: &mut dyn Write) -> std::io::Result<()> {
    let network = &answer.map.network;
    let units = answer.units;
    let [x, y] = if network.space.is_globe() {
        ["Longitude", "Latitude"]
    } else {
        ["x", "y"]
    };
    let cells = |rank: usize, at: &Location| {
        vec![
            rank.to_string(),
            number(at.score),
            coordinate(at.position.x),
            coordinate(at.position.y),
            at.street.clone().unwrap_or_default(),
        ]
    };
    if answer.sites.is_empty() {
        writeln!(out, "There is no site.")?;
    } else {
        print_table(
            out,
            &["Site", "Score", x, y, "Road"],
            answer
                .sites
                .iter()
                .zip(1..)
                .map(|(at, rank)| cells(rank, at)),
        )?;
    }
    if !answer.candidates.is_empty() {
        let row = |rated: &crate::answer::RatedCandidate| {
            let remark = rated.remark().unwrap_or_default();
            [
                cells(rated.rank, &rated.location),
                vec![
                    rated.name.clone(),
                    signed(rated.gap),
                    rated.cost.map(number).unwrap_or_default(),
                    remark.to_owned(),
                ],
            ]
            .concat()
        };
        writeln!(out)?;
        print_table(
            out,
            &[
                "Rank",
                "Score",
                x,
                y,
                "Road",
                "Candidate",
                "Gap",
                "Cost",
                "",
            ],
            answer.candidates.iter().map(row),
        )?;
    }
    for reasons in (0..answer.sites.len())
        .filter(|_| why)
        .filter_map(|index| answer.explain(SiteRef::Shortlist(index)))
    {
        writeln!(out, "\n{}:", answer.site_name(reasons.site))?;
        let row = |bar: crate::answer::Bar| {
            let facts = |index: usize| {
                (
                    signed(answer.tagged[index].influence),
                    units.show(reasons.distances[index]),
                )
            };
            let (influence, distance) = bar.place.map(facts).unwrap_or_default();
            vec![bar.name, influence, distance, signed(bar.part)]
        };
        print_table(
            out,
            &["Place", "Influence", "Distance", "Part of the score"],
            answer.bars(&reasons, 14).into_iter().map(row),
        )?;
    }
    if let Some(stability) = &answer.stability {
        writeln!(out, "\n{}", stability.describe(units))?;
    }
    let near = counted(answer.tagged.count(Role::Positive), "place");
    let away = answer.tagged.count(Role::Negative);
    let roads = counted(network.main_edges, "road");
    let algorithm = answer.study.question.algorithm.label();
    let time = output::milliseconds(answer.timings.search);
    writeln!(
        out,
        "\nNear {near} and away from {away}, on {roads}. Lower scores are better. {algorithm} took {time} ms."
    )?;
    output::print_source(out, &answer.study)
}
