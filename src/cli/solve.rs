//! `cornerlot solve`

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use serde_json::{Value, json};

use super::args::{Output, Solve};
use super::output::{self, Solved, coordinate, print_table};
use super::{Failure, load};
use crate::demo::Demo;
use crate::import::{Purpose, apply, is_companion};
use crate::study::{Answer, Distance, Evidence, Location, Mark, Role, SiteRef, Study, Warning};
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
        demo.case_study = None;
        demo.places.retag(|_, tag| {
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
    output.spare(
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
    if let Evidence::Customers(known) = &mut study.evidence {
        warnings.extend(customers.correct(Arc::make_mut(known))?);
    }
    let unit = study.settings.rules.unit(study.roads.space);
    let settings = &mut study.settings;
    let length = |flag: &str, typed: Option<Distance>| {
        typed
            .map(|typed| typed.in_unit(unit).map_err(|why| format!("{flag}: {why}.")))
            .transpose()
    };
    settings.clustering = customers.clustering(settings.clustering);
    settings.algorithm = search.algorithm.unwrap_or(settings.algorithm);
    settings.top = search.top.map_or(settings.top, usize::from);
    settings.spacing = length("--spacing", search.spacing)?.or(settings.spacing);
    settings.reach = length("--reach", search.reach)?.or(settings.reach);
    settings.how_sure |= search.how_sure;
    settings.routes |= search.why;
    if !search.site_roads.is_empty() {
        settings.classes = search.site_roads.clone().into();
    }
    Ok((study, warnings))
}

fn answer(solved: &Solved, output: &Output, why: bool, out: &mut dyn Write) -> Result<(), Failure> {
    output::print_warnings(&solved.warnings);
    if output.json {
        writeln!(out, "{:#}", solved.json(as_json(&solved.answer, why)))?
    } else {
        print(&solved.answer, output.miles, why, out)?
    }
    Ok(())
}

fn as_json(answer: &Answer, why: bool) -> Value {
    let site = |rank: usize, at: &Location, site: Option<SiteRef>| {
        let mut fields = json!({"rank": rank, "score": at.score, "x": at.position.x, "y": at.position.y, "road": at.street});
        if let Some(reasons) = site.filter(|_| why).and_then(|site| answer.explain(site)) {
            let part = |(index, member): (usize, &crate::study::Member)| {
                let id = answer
                    .study
                    .places
                    .get(member.key)
                    .map(|place| &place.info.id);
                json!({"id": id, "influence": member.influence, "distance": reasons.distances[index], "score": reasons.parts[index]})
            };
            fields["why"] = answer.members.iter().enumerate().map(part).collect();
        }
        fields
    };
    let sites = answer
        .sites
        .iter()
        .enumerate()
        .map(|(index, at)| site(index + 1, at, Some(SiteRef::Shortlist(index))));
    let mut fields = json!({"sites": sites.collect::<Value>()});
    if !answer.offers.is_empty() {
        let offers = answer.offers.iter().map(|offer| {
            let own = json!({"name": offer.name, "gap": offer.gap, "cost": offer.cost, "skyline": offer.on_skyline, "allowed": offer.allowed});
            output::merged([site(offer.rank, &offer.location, offer.candidate.map(SiteRef::Candidate)), own])
        });
        fields["candidates"] = offers.collect();
    }
    if let Some(stability) = &answer.stability {
        fields["how_sure"] =
            json!({"shifts": stability.shifts, "nearly_as_good_score": stability.near_score});
    }
    fields
}

fn print(answer: &Answer, miles: bool, why: bool, out: &mut dyn Write) -> std::io::Result<()> {
    let network = &answer.map.network;
    let measure = answer.measure(miles);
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
    if !answer.offers.is_empty() {
        let row = |offer: &crate::study::Offer| {
            let remark = offer.remark().unwrap_or_default();
            [
                cells(offer.rank, &offer.location),
                vec![
                    offer.name.clone(),
                    signed(offer.gap),
                    offer.cost.map(number).unwrap_or_default(),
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
            answer.offers.iter().map(row),
        )?;
    }
    for reasons in (0..answer.sites.len())
        .filter(|_| why)
        .filter_map(|index| answer.explain(SiteRef::Shortlist(index)))
    {
        writeln!(out, "\n{}:", answer.site_name(reasons.site))?;
        let row = |bar: crate::study::Bar| {
            let facts = |index: usize| {
                (
                    signed(answer.members[index].influence),
                    measure.show(reasons.distances[index]),
                )
            };
            let (influence, distance) = bar.member.map(facts).unwrap_or_default();
            vec![bar.name, influence, distance, signed(bar.part)]
        };
        print_table(
            out,
            &["Place", "Influence", "Distance", "Part of the score"],
            answer.bars(&reasons, 14, miles).into_iter().map(row),
        )?;
    }
    if let Some(stability) = &answer.stability {
        writeln!(out, "\n{}", stability.describe(measure))?;
    }
    let near = counted(answer.count(Role::Positive), "place");
    let away = answer.count(Role::Negative);
    let roads = counted(network.main_edges, "road");
    let algorithm = answer.study.settings.algorithm.label();
    let time = output::milliseconds(answer.timings.search);
    writeln!(
        out,
        "\nNear {near} and away from {away}, on {roads}. Lower scores are better. {algorithm} took {time} ms."
    )?;
    output::print_source(out, &answer.study)
}
