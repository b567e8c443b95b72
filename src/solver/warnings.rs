//! What is amiss with the question itself. These take no time, so they are worded anew for each answer.

use crate::answer::{Answer, Location, TaggedPlaces};
use crate::base::quantity::{Distance, Length, Unit, UnitSystem, Weight};
use crate::base::wording::{counted, listed, number};
use crate::engine::market::{Goal, Home};
use crate::engine::network::FAR;
use crate::engine::search::Region;
use crate::study::{
    AreaRole, Evidence, Group, Question, Reach, Role, Selector, Study, Warning, WarningKind,
};

/// Says so where a length was given in another unit than the network's.
pub fn conversions(question: &Question, answer: &Answer) -> Vec<Warning> {
    let network = &answer.map.network;
    let converted = |(name, length): (String, Option<Length>)| {
        let length = length.filter(|length| length.unit() != network.unit)?;
        let how = match (
            length.unit() == Unit::Seconds || network.unit == Unit::Seconds,
            answer.units,
        ) {
            (true, UnitSystem::Metric) => format!("at {} km/h", number(network.usual_speed.kmh())),
            (true, UnitSystem::Imperial) => format!("at {:.1} mph", network.usual_speed.mph()),
            (false, _) => "by how much ground the file's own lengths cover".to_owned(),
        };
        let [given, taken] =
            [length, network.converted(length)].map(|length| answer.units.show(length));
        Some(Warning::new(
            WarningKind::ConvertedLength,
            format!("The {name} of {given} is taken as {taken}, {how}."),
        ))
    };
    let own = [
        ("reach".to_owned(), question.reach.and_then(Reach::fixed)),
        ("spacing".to_owned(), question.spacing),
        ("halving distance".to_owned(), question.people.halving),
    ];
    let of_groups = question
        .groups
        .iter()
        .flat_map(|Group { selector, rules }| {
            [
                (format!("{selector} reach"), rules.reach),
                (format!("{selector} keep-away distance"), rules.keep_away),
            ]
        });
    own.into_iter()
        .chain(of_groups)
        .filter_map(converted)
        .collect()
}

/// Says so where there is nothing to search for, or the influences have no middle.
pub fn influences(tagged: &TaggedPlaces, question: &Question) -> Option<Warning> {
    if tagged.total == Weight::ZERO {
        let message = match tagged.len() {
            0 => {
                "Nothing on the map is tagged positive or negative, so every site is as good as \
                 any other."
            }
            _ => "Every tagged place has an influence of 0, so every site is as good as any other.",
        };
        return Some(Warning::new(WarningKind::NothingTagged, message));
    }
    let sum: Weight = tagged.iter().map(|place| place.influence).sum();
    let rounding = tagged.total * 1e-12;
    if sum > rounding
        || tagged
            .iter()
            .filter(|place| place.influence < Weight::ZERO)
            .all(|place| place.reach < FAR)
    {
        return None;
    }
    let cure = if question.is_ordinary() {
        " Set a reach, or limit the search area."
    } else {
        ""
    };
    let message = format!(
        "The influences sum to {}: the push away is at least as strong as the pull, which tends \
         to send the store to the remotest dead end.{cure}",
        number(if sum.abs() <= rounding {
            Weight::ZERO
        } else {
            sum
        })
    );
    Some(Warning::new(WarningKind::NonPositiveSum, message))
}

/// Says so when fewer sites were found than asked for.
pub fn shortfall(question: &Question, answer: &Answer, blamed: &[Selector]) -> Option<Warning> {
    let rule = |selector: &Selector| {
        Some(format!(
            "{} away from {selector}",
            answer
                .units
                .show(question.groups.rules(selector).keep_away?)
        ))
    };
    let message = match answer.sites.len() {
        found if found >= question.top => return None,
        0 if !blamed.is_empty() => format!(
            "Keeping {} leaves no road for a site.",
            listed(&blamed.iter().filter_map(rule).collect::<Vec<_>>())
        ),
        0 => "The areas and road classes leave no road for a site.".to_owned(),
        found => format!(
            "There is room for only {} of the {} asked for, at a spacing of {}.",
            counted(found, "site"),
            question.top,
            answer.units.show(answer.spacing)
        ),
    };
    Some(Warning::new(WarningKind::FewerSites, message))
}

/// Says so where the places to be near lie far wider than any store draws from.
pub fn only_middle(
    question: &Question,
    answer: &Answer,
    radius: Option<Distance>,
) -> Option<Warning> {
    let trade_area = if question.rules.travel.on_foot() {
        Distance(800.0)
    } else {
        Distance(5000.0)
    };
    let radius = radius.filter(|radius| radius.0 > 2.0 * trade_area.0)?;
    let unlimited = answer
        .tagged
        .iter()
        .filter(|place| place.role == Role::Positive && place.reach == FAR);
    let message = format!(
        "This site is only the middle of the tagged places. They lie {} from their centre on \
         average, far more than a store draws from. With a reach, it goes where many are close by \
         (--reach auto).",
        answer.units.show(Length::Distance(radius))
    );
    (question.is_ordinary() && unlimited.count() >= 3)
        .then(|| Warning::new(WarningKind::OnlyMiddle, message))
}

/// Says so where the question needs people or a reach that it has not, or asks for a plan that cannot be.
pub fn people(question: &Question, answer: &Answer) -> Vec<Warning> {
    let goal = question.goal;
    let mut warnings = Vec::new();
    let mut warn = |kind, message: &str| warnings.push(Warning::new(kind, message));
    let cure = match answer.study.data.homes {
        Some(_) => "none of the homes with people in them lies on the map",
        None => "there are none. Open a file of homes, or download the census (--people FILE)",
    };
    match &answer.population {
        None if goal != Goal::Score => warn(
            WarningKind::NoPeople,
            &format!("“{}” counts people, and {cure}.", goal.label()),
        ),
        None if question.people.weight.is_some() => warn(
            WarningKind::NoMatch,
            &format!("People have a weight, and {cure}."),
        ),
        Some(_)
            if answer.reach.is_none()
                && (goal.counts_people() || (goal == Goal::Trips && question.reach.is_some())) =>
        {
            warn(
                WarningKind::NeedsReach,
                &format!(
                    "“{}” needs a reach, and a map in its own units has no usual one. Set one \
                     (--reach D).",
                    goal.label()
                ),
            );
        }
        _ => {}
    }
    if goal == Goal::Score && question.plan.stores.is_some_and(|stores| stores > 1) {
        warn(
            WarningKind::NoPlan,
            "“Near these places” has no plans, since all its stores would stand on one point. Ask \
             for a shortlist (--top K), or choose a goal that counts people (--goal).",
        );
    }

    if question.plans() && (question.spacing.is_some() || question.how_sure) {
        warn(
            WarningKind::Guessed,
            "The spacing and “How sure” are for a shortlist, and do not bear on a plan.",
        );
    }
    warnings
}

/// Says so where the best site gains nothing, or a plan puts two stores side by side.
pub fn odd_sites(answer: &Answer) -> Option<Warning> {
    const SIDE_BY_SIDE: f64 = 100.0;
    let best = answer.sites.first()?;
    if answer.plan.is_none() {
        let gain = best.figures.as_ref()?.takings.gain?;
        return (answer.goal != Goal::Score && gain <= 0.0).then(|| {
            Warning::new(
                WarningKind::NoPlan,
                "No site gains anything, so the pin is no better than any other point.",
            )
        });
    }
    let space = answer.map.network.space;
    let is_beside = |a: &Location, b: &Location| {
        a.spot == b.spot
            || (space.is_globe() && space.ground(a.position, b.position) < SIDE_BY_SIDE)
    };
    let (first, second) = answer.sites.iter().enumerate().find_map(|(second, site)| {
        Some((
            answer.sites[..second]
                .iter()
                .position(|other| is_beside(site, other))?,
            second,
        ))
    })?;
    let message = format!(
        "Stores {} and {} stand side by side. Read that as one larger store there.",
        first + 1,
        second + 1
    );
    (answer.goal == Goal::Share)
        .then(|| Warning::new(WarningKind::Guessed, message).at(answer.sites[first].position))
}

/// Says so where typed weights leave the customer data with nothing to decide.
pub fn unused_evidence(study: &Study) -> Option<Warning> {
    let mut tagged = study
        .question
        .tags
        .iter()
        .filter(|(_, tag)| tag.role.is_some())
        .peekable();
    let is_unused = study.data.evidence != Evidence::None
        && tagged.peek().is_some()
        && tagged.all(|(_, tag)| tag.weight.is_some());
    is_unused.then(|| {
        Warning::new(
            WarningKind::Column,
            "Every tagged place has a weight of its own, so the customer data does not count.",
        )
    })
}

/// A census of the whole state, with the stores of one county, sends the pin to where no store is known.
pub fn people_beyond_places(answer: &Answer) -> Option<Warning> {
    let population = answer
        .population
        .as_ref()
        .filter(|_| !answer.stores.is_empty() && answer.tour.is_none())?;
    let is_bounded = answer
        .study
        .question
        .areas
        .iter()
        .any(|area| area.role == AreaRole::Within);
    let outline = answer.outline_of_places().filter(|_| !is_bounded)?;
    let region = Region::new(answer.map.network.space, [&outline]);
    let outside = answer
        .sites
        .iter()
        .filter(|site| !region.covers(site.position))
        .count();
    let fact = if outside > 0 && answer.goal != Goal::Score {
        match answer.sites.len() {
            1 => "The best site".to_owned(),
            all => format!("{outside} of the {all} sites"),
        }
    } else {
        // An even sample of the homes is enough to tell.
        let homes = &answer.study.data.homes.as_ref()?.all;
        let sample = homes
            .iter()
            .step_by(homes.len() / 2000 + 1)
            .filter(|home| answer.map.network.admits(home.0));
        let (inside, beyond): (Vec<&Home>, _) = sample.partition(|home| region.covers(home.0));
        let [inside, beyond] =
            [inside, beyond].map(|homes| homes.iter().map(|home| home.1.0).sum::<f64>());
        (beyond > inside).then(|| format!("Most of the {} people", population.total))?
    };
    let verb = if outside == 1 && answer.goal != Goal::Score {
        "is"
    } else {
        "are"
    };
    let message = format!(
        "{fact} {verb} outside the area that your places cover, where the map knows of no store \
         or rival. If your lists or your roads end there, limit the search (--within FILE, or \
         --bbox)."
    );
    Some(Warning::new(WarningKind::PeopleBeyondPlaces, message))
}
