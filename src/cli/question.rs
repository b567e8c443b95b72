//! The study that the flags of `solve` ask about.

use std::sync::Arc;

use super::args::{PeopleArgs, Search, Solve, TagArgs};
use super::failure::BadUsage;
use super::values::TypedReach;
use super::{Failure, load};
use crate::base::quantity::{Length, TypedLength, Unit, Weight};
use crate::base::wording::{same_letters, some_of};
use crate::engine::market::Side;
use crate::import::{Item, Purpose};
use crate::study::{
    Evidence, Filter, MOST_RINGS, Mark, PeopleSettings, PlaceKey, Question, Reach, Selector, Study,
    Warning,
};

/// With what is amiss in the flags.
pub fn study(args: &Solve) -> Result<(Study, Vec<Warning>), Failure> {
    let Solve {
        tags,
        customers,
        search,
        ..
    } = args;
    let mut study = read_files(args)?;
    let marks = Mark::ALL
        .into_iter()
        .zip([&tags.positive, &tags.negative, &tags.reference]);
    let marks: Vec<_> = marks
        .flat_map(|(mark, filters)| filters.iter().map(move |filter| (mark, filter.clone())))
        .collect();
    let mut warnings = study.mark_where(&marks);
    if let Evidence::Customers(known) = &mut study.data.evidence {
        warnings.extend(customers.correct(Arc::make_mut(known))?);
    }
    let unit = study.question.rules.unit(study.data.roads.space);
    study.question.clustering = customers.clustering(study.question.clustering);
    study.selection.routes |= search.why;
    set_search(&mut study.question, search, unit)?;
    set_groups(&mut study.question, tags, search, unit)?;
    set_people(&mut study.question, &args.people, unit)?;
    set_comparing(&mut study, &args.people, unit)?;
    set_own_rules(&mut study, &args.people, unit)?;
    Ok((study, warnings))
}

fn read_files(
    Solve {
        study,
        scenario,
        demo,
        input,
        tags,
        customers,
        similarity,
        people,
        search,
        output,
    }: &Solve,
) -> Result<Study, Failure> {
    let mut base = load::start(study.as_ref(), *demo)?;
    if let Some(base) = &mut base {
        if let Some(name) = scenario {
            let index = base
                .scenarios
                .names()
                .position(|own| same_letters(own, name));
            *base = base.in_scenario(index.ok_or_else(|| {
                format!(
                    "The study has no scenario “{name}”. It has {}.",
                    some_of(base.scenarios.names())
                )
            })?);
        }
        base.selection.compared = output.report.as_ref().map(|_| 0);
    }
    if demo.is_some()
        && let Some(demo) = base.as_mut()
    {
        give_way(demo, tags, people);
    }
    let files = [
        (similarity.as_slice(), Purpose::Similarity),
        (&search.within, Purpose::Within),
        (&search.avoid, Purpose::Avoid),
        (search.candidates.as_slice(), Purpose::Candidates),
        (&people.people, Purpose::People),
        (people.people_table.as_slice(), Purpose::PeopleTable),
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
        &[],
    )?;
    let mut items = load::items(
        input,
        files.into_iter(),
        &people
            .people_column
            .iter()
            .chain(&people.count)
            .collect::<Vec<_>>(),
    )?;
    choose_counts(&mut items, people)?;
    for item in items
        .iter_mut()
        .filter(|item| item.plan.purpose == Purpose::Within)
    {
        item.plan.zones.clone_from(&search.zones);
    }
    load::study_of(base, input, &items)
}

/// A demo's own tags are an example, and give way to the user's.
fn give_way(demo: &mut Study, tags: &TagArgs, people: &PeopleArgs) {
    demo.question.case_study = None;
    if !people.own.is_empty() || !people.rival.is_empty() {
        demo.question.groups.set_side(Side::Rival, []);
    }
    demo.retag(|_, tag| {
        if !tags.positive.is_empty() || !tags.negative.is_empty() {
            tag.role = None;
        }
        tag.reference &= tags.reference.is_empty();
    });
}

fn choose_counts(items: &mut [Item], people: &PeopleArgs) -> Result<(), Failure> {
    let counted = if people.people_table.is_some() {
        Purpose::PeopleTable
    } else {
        Purpose::People
    };
    if let Some(name) = &people.people_column {
        for item in items.iter_mut().filter(|item| item.plan.purpose == counted) {
            item.plan
                .columns
                .choose(crate::import::Meaning::People, item.column(name)?);
        }
    }
    for item in items.iter_mut().filter(|item| item.plan.purpose == counted) {
        let columns = |names: Vec<&String>| {
            names
                .into_iter()
                .map(|name| item.column(name))
                .collect::<Result<Vec<_>, _>>()
        };
        let mut counts = columns(people.count.iter().collect())?;
        for column in columns(people.blend.iter().map(|(name, _)| name).collect())? {
            if !counts.contains(&column) {
                counts.push(column);
            }
        }
        let means = columns(people.mean.iter().collect())?;
        item.plan.counts = Some(counts);
        item.plan.means = Some(means).filter(|means| !means.is_empty());
    }
    Ok(())
}

fn length(flag: &str, typed: TypedLength, unit: Unit) -> Result<Length, Failure> {
    Ok(typed
        .on_network(unit)
        .map_err(|why| format!("{flag}: {why}."))?)
}

fn set_search(question: &mut Question, search: &Search, unit: Unit) -> Result<(), Failure> {
    question.algorithm = search.algorithm.unwrap_or(question.algorithm);
    question.top = search.top.map_or(question.top, usize::from);
    if search.top.is_some() {
        question.plan = Default::default();
    }
    question.how_sure |= search.how_sure;
    if let Some(spacing) = search.spacing {
        question.spacing = Some(length("--spacing", spacing, unit)?);
    }
    question.reach = match search.reach {
        None => question.reach,
        Some(TypedReach::None) => None,
        Some(TypedReach::Auto) => Some(Reach::Auto),
        Some(TypedReach::Fixed(reach)) => Some(Reach::Fixed(length("--reach", reach, unit)?)),
    };
    if !search.site_roads.is_empty() {
        question.classes = search.site_roads.clone().into();
    }
    Ok(())
}

/// A flag replaces what a saved study says of the same places, so that giving it again changes nothing.
fn set_groups(
    question: &mut Question,
    tags: &TagArgs,
    search: &Search,
    unit: Unit,
) -> Result<(), Failure> {
    let selector = |filter: &Filter| Selector::Column(filter.clone());
    let groups = &mut question.groups;
    for (filter, _) in &tags.weight_for {
        let factors = tags
            .weight_for
            .iter()
            .filter(|(other, _)| other == filter)
            .map(|(_, weight)| weight.0);
        groups.edit(&selector(filter), |rules| {
            rules.weight = Some(Weight(factors.product::<f64>().min(Weight::MOST.0)))
        });
    }
    for (filter, reach) in &tags.reach_for {
        let reach = length("--reach-for", *reach, unit)?;
        // Clearing it first puts the group last even if the reach is the same.
        for reach in [None, Some(reach)] {
            groups.edit(&selector(filter), |rules| rules.reach = reach);
        }
    }
    for (filter, _) in &search.keep_away {
        groups.edit(&selector(filter), |rules| rules.keep_away = None);
    }
    for (filter, distance) in &search.keep_away {
        let distance = length("--keep-away", *distance, unit)?;
        groups.edit(&selector(filter), |rules| {
            rules.keep_away = rules
                .keep_away
                .filter(|&other| other > distance)
                .or(Some(distance))
        });
    }
    Ok(())
}

fn set_people(question: &mut Question, people: &PeopleArgs, unit: Unit) -> Result<(), Failure> {
    for (side, filters) in [(Side::Own, &people.own), (Side::Rival, &people.rival)] {
        if !filters.is_empty() {
            question
                .groups
                .set_side(side, filters.iter().cloned().map(Selector::Column));
        }
    }
    question.goal = people.goal.unwrap_or(question.goal);
    question.lookalike.like_mine = people.like_mine.or(question.lookalike.like_mine);
    question.lookalike.from_starred |= people.like_references;
    for filter in &people.not_shops {
        question
            .groups
            .edit(&Selector::Column(filter.clone()), |rules| {
                rules.not_shops = true
            });
    }
    let saved = question.people;
    question.people = PeopleSettings {
        weight: people.people_weight.map(Weight).or(saved.weight),
        halving: people
            .halving
            .map(|halving| length("--halving", halving, unit))
            .transpose()?
            .or(saved.halving),
        elsewhere: people.elsewhere.or(saved.elsewhere),
        new_size: people.new_size.or(saved.new_size),
    };
    question.plan.stores = people.stores.map(usize::from).or(question.plan.stores);
    question.plan.only_candidates |= people.only_candidates;
    Ok(())
}

/// The budget, the rings, and the stores to close.
fn set_comparing(study: &mut Study, people: &PeopleArgs, unit: Unit) -> Result<(), Failure> {
    let Study { data, question, .. } = study;
    question.plan.budget = people.budget.or(question.plan.budget);
    question.plan.only_candidates |= people.budget.is_some();
    if !people.candidates_where.is_empty() {
        question.lot_conditions.clone_from(&people.candidates_where);
    }
    if people.rings.len() > MOST_RINGS {
        return Err(BadUsage("--rings takes at most four reaches").into());
    } else if !people.rings.is_empty() {
        question.rings = people
            .rings
            .iter()
            .map(|&ring| length("--rings", ring, unit))
            .collect::<Result<_, _>>()?;
    }
    if let Some(column) = &people.sales_column {
        if let Some(miss) = Filter::new(column, "*").miss(&data.places) {
            return Err(format!("--sales-column: {miss}").into());
        }
        question.sales = Some(column.clone());
    }

    question.what_if.close_best = people
        .close_best
        .map_or(question.what_if.close_best, usize::from);
    for filter in &people.close {
        for key in own_stores_with(study, filter).map_err(|why| format!("--close: {why}"))? {
            study.question.what_if.close(key);
        }
    }
    Ok(())
}

/// The scorecard, the blend, and the rules for plans.
fn set_own_rules(study: &mut Study, people: &PeopleArgs, unit: Unit) -> Result<(), Failure> {
    for filter in &people.never_close {
        let keys = own_stores_with(study, filter).map_err(|why| format!("--never-close: {why}"))?;
        study.question.never_close.extend(keys);
    }
    let Study { data, question, .. } = study;
    question.what_if.move_best |= people.move_best;
    if let Some(apart) = people.apart {
        question.apart = apart
            .0
            .map(|apart| length("--apart", apart, unit))
            .transpose()?
            .map(crate::study::Apart::Fixed);
    }
    if !people.scorecard.is_empty() {
        question.scorecard.clone_from(&people.scorecard);
    }
    if !people.blend.is_empty() {
        question.blend.clear();
    }
    let nouns = data
        .homes
        .as_ref()
        .map(|homes| homes.nouns())
        .unwrap_or_default();
    for (name, factor) in &people.blend {
        let noun = nouns.iter().find(|noun| same_letters(noun, name));
        let noun = noun.ok_or_else(|| {
            format!(
                "--blend: the people have no count “{name}”. Give it with their file, by --people."
            )
        })?;
        if *factor < 0.0 {
            return Err(BadUsage("--blend takes a factor of 0 or more").into());
        }
        question.blend.push(((*noun).to_owned(), *factor));
    }
    Ok(())
}

fn own_stores_with(study: &Study, filter: &Filter) -> Result<Vec<PlaceKey>, String> {
    let matching = study
        .data
        .places
        .iter()
        .filter(|&(key, place)| filter.matches(&place.info) && study.is_own_store(key));
    let keys: Vec<PlaceKey> = matching.map(|(key, _)| key).collect();
    if keys.is_empty() {
        return Err(filter.miss(&study.data.places).unwrap_or_else(|| {
            format!("None of the places with {filter} is one of the --own stores.")
        }));
    }
    Ok(keys)
}
