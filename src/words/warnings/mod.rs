//! An answer's caveats in words.

mod candidates;
mod model;
mod roads;

use crate::answer::{Answer, Caveat, LengthSetting, NoSiteCause, Straying, UnusedRule};
use crate::base::quantity::{Distance, Length, People, Unit, UnitSystem};
use crate::base::wording::{counted, listed, number, some_of};
use crate::engine::market::Side;
use crate::engine::network::Position;
use crate::study::{CandidateId, PlaceKey, Selector, SiteRef, Warning, WarningKind};

/// What the imports and the search have to report, in that order.
pub fn warnings(answer: &Answer) -> Vec<Warning> {
    [answer.study.data.origin.notes.clone(), of_solving(answer)].concat()
}

/// What the search alone has to report.
pub fn of_solving(answer: &Answer) -> Vec<Warning> {
    let mut warnings = roads::report(&answer.map.network, answer.study.question.rules.travel);
    warnings.extend(answer.caveats.iter().map(|caveat| say(answer, caveat)));
    warnings
}

/// Those that change what the sites mean, and so go wherever the answer does.
pub fn bearing_on_the_answer(answer: &Answer) -> Vec<Warning> {
    use WarningKind as Kind;
    let mut warnings = of_solving(answer);
    warnings.retain(|warning| {
        warning.kind.leaves_no_answer()
            || matches!(
                warning.kind,
                Kind::OnlyMiddle
                    | Kind::NonPositiveSum
                    | Kind::FewerSites
                    | Kind::EmptyArea
                    | Kind::NoPlan
                    | Kind::FewStores
                    | Kind::CoarseRoads
                    | Kind::EdgeOfData
                    | Kind::PeopleBeyondPlaces
                    | Kind::NoReference
                    | Kind::NoCustomers
            )
    });
    for caveat in answer.caveats.iter() {
        if let Caveat::SideBySide(_) = caveat {
            warnings.push(say(answer, caveat));
        }
    }
    warnings
}

fn say(answer: &Answer, caveat: &Caveat) -> Warning {
    use WarningKind as Kind;
    let goal = answer.goal.label();
    match caveat {
        Caveat::PlacesOffMap(keys) => places_off_map(answer, keys, "tagged place"),
        Caveat::StoresOffMap(keys) => places_off_map(answer, keys, "store"),
        Caveat::CandidatesOffMap(ids) => candidates_off_map(answer, ids),
        Caveat::FarLots(far) => candidates::far(answer, far),
        &Caveat::LotsFilteredOut(count) => candidates::filtered_out(answer, count),
        &Caveat::LotsUnlikeMine(count) => candidates::unlike_mine(count),
        &Caveat::UnpricedLots(count) => candidates::unpriced(count),
        &Caveat::TooFewToClose { asked, open } => candidates::too_few_to_close(asked, open),
        &Caveat::OthersStayOpen { asked, closed } => candidates::others_stay_open(asked, closed),
Caveat::NoMove => Warning::new(Kind::CannotClose, "No store can be moved. That takes a goal that counts people, and a store of yours that is not marked to stay."),
Caveat::TiedClosings => Warning::new(Kind::Guessed, "There is a tie: other stores could close instead, and lose the same."),
Caveat::NearMiss(message) => Warning::new(Kind::Column, message.clone()),
&Caveat::HalvingRaised(taken) => Warning::new(Kind::Column, format!(
    "With nothing spent elsewhere, so short a halving distance leaves far stores no pull that can be compared. It is taken as {}.", answer.units.show(taken))),
Caveat::ClosingWithoutPeople => candidates::closing_without_people(),
        Caveat::AtTheEdge(sites) => at_the_edge(answer, sites),
        &Caveat::HomesOffMap { homes, people } => homes_off_map(answer, homes, people),
        &Caveat::FarFromRoad {
            count,
            farthest,
            gap,
        } => far_from_road(answer, count, farthest, gap),
        &Caveat::PeoplePastTheEdge { outside, all } => past_the_edge(outside, all),
        Caveat::Converted(setting, length) => converted(answer, setting, *length),
        Caveat::UnknownPlaces(keys) => unknown(
            answer,
            keys,
            "tagged place",
            "Without a typed influence, such a place has no influence.",
        ),
        Caveat::UnknownReferences(keys) => {
            unknown(answer, keys, "reference", "Such a reference is left out.")
        }
        Caveat::ReferencesWithoutCustomers => Warning::new(Kind::NoReference, NO_CUSTOMERS),
        Caveat::CustomersWithoutReference => Warning::new(Kind::NoReference, NO_REFERENCE),
        Caveat::UnusedCustomers => Warning::new(Kind::Column, UNUSED_CUSTOMERS),
        Caveat::UnusedRule(unused) => unused_rule(answer, unused),
        &Caveat::NoInfluence { places } => no_influence(places),
        Caveat::PushOutweighsPull => Warning::new(Kind::NonPositiveSum, format!("{DEAD_END} Set a reach, or limit the search area.")),
Caveat::QuotedPushOutweighsPull => Warning::new(Kind::NonPositiveSum, DEAD_END),
        &Caveat::OnlyMiddle(radius) => only_middle(answer, radius),
        Caveat::NoPeople => no_people(answer, Kind::NoPeople, &format!("“{goal}” counts people")),
        Caveat::WeightWithoutPeople => no_people(answer, Kind::NoMatch, "People have an influence"),
        Caveat::NeedsReach => {
            Warning::new(Kind::NeedsReach, format!("“{goal}” {NEEDS_REACH}")).flag("--reach D")
        }
        Caveat::TooManyTrips(bytes) => {
            let message = format!(
                "The trips from these homes would take about {:.0} GB of memory, which cannot be \
                 had. Use coarser homes, such as census areas. A shorter reach, or fewer \
                 stores or candidates, may do too.",
                *bytes as f64 / 1e9
            );
            Warning::new(Kind::TooLarge, message).flag("--reach D")
        }
        Caveat::ReachPastTheMap => Warning::new(
            Kind::WideReach,
            "The reach is far longer than the map is wide, so it leaves nothing out. Check its unit.",
        )
        .flag("--reach D"),
        Caveat::GoalHasNoPlans => {
            Warning::new(Kind::NoPlan, format!("“{goal}” {NO_PLANS}")).flag("--top K, or --goal")
        }
        Caveat::ShortlistSettingsInPlan => Warning::new(Kind::Guessed, NOT_FOR_A_PLAN),
        Caveat::SelfCrossingArea(name, at) => self_crossing(name).at(*at),
        Caveat::EmptyAreas(names, corner) => empty_areas(names).at(*corner),
        Caveat::NoRoadLeft(blamed) => no_road_left(answer, blamed),
        Caveat::FewerSites => fewer_sites(answer),
        &Caveat::ShortPlan(asked, cause) => short_plan(answer, asked, cause),
        Caveat::NoGain => Warning::new(Kind::NoPlan, NO_GAIN),
        &Caveat::SideBySide(stores) => side_by_side(answer, stores),
        &Caveat::BeyondThePlaces(straying) => beyond_the_places(answer, straying),
        &Caveat::FewExamples(count) => model::few_examples(count),
        Caveat::LikeMineWithoutStores => model::like_mine_without_stores(),
        &Caveat::Missing(layer) => model::missing(layer),
        &Caveat::CoarseRoads(gap) => model::coarse_roads(answer.units.show(gap)),
    }
}

const DEAD_END: &str = "The places to avoid count for at least as much as those to be near, which tends to send \
                        the store to the remotest dead end.";
const NO_CUSTOMERS: &str = "A reference has no effect yet, since this map has no customer data.";
const NO_REFERENCE: &str =
    "There is no reference place, so each place counts by its number of customers.";
const UNUSED_CUSTOMERS: &str =
    "Every tagged place has an influence of its own, so the customer data does not count.";
const NEEDS_REACH: &str = "needs a reach, and a map in its own units has no usual one. Set one.";
const NO_PLANS: &str = "has no plans, since all its stores would stand on one point. Ask for a \
                        shortlist, or choose a goal that counts people.";
const NOT_FOR_A_PLAN: &str =
    "The spacing and “How sure” are for a shortlist, and do not bear on a plan.";
const NO_GAIN: &str = "No site gains anything, so the pin is no better than any other point.";

fn door(answer: &Answer, key: Option<&PlaceKey>) -> Option<Position> {
    Some(answer.study.data.places.get(*key?)?.position)
}

fn places_off_map(answer: &Answer, keys: &[PlaceKey], noun: &str) -> Warning {
    let names = some_of(keys.iter().take(5).map(|&key| answer.label(key)));
    let message = format!(
        "Left out for lying outside the map: {}, such as {names}.",
        counted(keys.len(), noun)
    );
    Warning::new(WarningKind::OffMap, message).at(door(answer, keys.first()))
}

fn candidates_off_map(answer: &Answer, ids: &[CandidateId]) -> Warning {
    let lots = || {
        ids.iter()
            .filter_map(|&id| answer.study.data.candidates.get(id))
    };
    let names = some_of(lots().map(|lot| &lot.name));
    let message = format!(
        "Left out for lying outside the map: {} ({names}).",
        counted(ids.len(), "candidate")
    );
    Warning::new(WarningKind::OffMap, message).at(lots().next().map(|lot| lot.position))
}

fn homes_off_map(answer: &Answer, homes: usize, people: People) -> Warning {
    // Whoever crops the map means to leave the rest out.
    let kind = if answer.map.network.crop.is_some() {
        WarningKind::RoadsLeftOut
    } else {
        WarningKind::OffMap
    };
    Warning::new(
        kind,
        format!(
            "Left out for lying outside the map: {}, with {} people.",
            counted(homes, "point"),
            people.in_full()
        ),
    )
}

fn far_from_road(answer: &Answer, count: usize, farthest: PlaceKey, gap: Length) -> Warning {
    let name = answer.label(farthest);
    let gap = answer.units.show(gap);
    let message = match count {
        1 => format!(
            "{name} is {gap} from the nearest road. It counts from there, and has that much less \
             of any reach."
        ),
        _ => format!(
            "{} are far from any road; the farthest, {name}, by {gap}. Each counts from its \
             nearest road, and has its gap taken off any reach.",
            counted(count, "place")
        ),
    };
    Warning::new(WarningKind::FarFromRoad, message).at(door(answer, Some(&farthest)))
}

fn past_the_edge(outside: People, all: People) -> Warning {
    let [outside, all] = [outside, all].map(People::in_full);
    let message = format!(
        "{outside} of the {all} people live beyond the edge of the roads. They count from the \
         nearest road, which favours sites at the rim. A wider map would put that right."
    );
    Warning::new(WarningKind::FarFromRoad, message)
}

fn converted(answer: &Answer, setting: &LengthSetting, length: Length) -> Warning {
    let network = &answer.map.network;
    let name = match setting {
        LengthSetting::Reach => "reach".to_owned(),
        LengthSetting::Spacing => "spacing".to_owned(),
        LengthSetting::Halving => "halving distance".to_owned(),
        LengthSetting::GroupReach(group) => format!("{group} reach"),
        LengthSetting::KeepAway(group) => format!("{group} keep-away distance"),
    };
    let is_by_speed = length.unit() == Unit::Seconds || network.unit == Unit::Seconds;
    let how = match (is_by_speed, answer.units) {
        (true, UnitSystem::Metric) => format!("at {} km/h", number(network.usual_speed.kmh())),
        (true, UnitSystem::Imperial) => format!("at {:.1} mph", network.usual_speed.mph()),
        (false, _) => "by how much ground the file's own lengths cover".to_owned(),
    };
    let given = answer.units.show(length);
    let taken = answer.units.show(network.converted(length));
    Warning::new(
        WarningKind::ConvertedLength,
        format!("The {name} of {given} is taken as {taken}, {how}."),
    )
}

fn unknown(answer: &Answer, keys: &[PlaceKey], noun: &str, outcome: &str) -> Warning {
    let names = some_of(keys.iter().map(|&key| answer.label(key)));
    let message = format!(
        "No customers are known for {}: {names}. {outcome}",
        counted(keys.len(), noun)
    );
    Warning::new(WarningKind::NoCustomers, message).at(door(answer, keys.first()))
}

fn unused_rule(
    answer: &Answer,
    UnusedRule {
        selector,
        rules,
        has_places,
    }: &UnusedRule,
) -> Warning {
    let all = [
        (rules.weight.is_some(), "influence"),
        (rules.reach.is_some(), "reach"),
        (rules.keep_away.is_some(), "keep-away distance"),
        (rules.side == Some(Side::Own), "mark as your stores"),
        (rules.side == Some(Side::Rival), "mark as rivals"),
        (rules.not_shops, "mark as no shops"),
    ];
    let names: Vec<String> = all
        .into_iter()
        .filter(|&(is_set, _)| is_set)
        .map(|(_, name)| name.to_owned())
        .collect();
    let why = if *has_places {
        "None of its places on the map is tagged positive or negative, or counts as a store."
            .to_owned()
    } else if let Selector::Column(filter) = selector
        && let Some(miss) = filter.miss(&answer.study.data.places)
    {
        miss
    } else {
        "No place matches it.".to_owned()
    };
    let verb = if names.len() > 1 { "have" } else { "has" };
    Warning::new(
        WarningKind::NoMatch,
        format!(
            "The {} for {selector} {verb} no effect. {why}",
            listed(&names)
        ),
    )
}

fn no_influence(places: usize) -> Warning {
    let cause = match places {
        0 => "Nothing on the map is tagged positive or negative",
        _ => "Every tagged place has an influence of 0",
    };
    Warning::new(
        WarningKind::NothingTagged,
        format!("{cause}, so every site is as good as any other."),
    )
}

fn only_middle(answer: &Answer, radius: Distance) -> Warning {
    let message = format!(
        "This site is only the middle of the tagged places. They lie {} from their centre on \
         average, far more than a store draws from. With a reach, it goes where many are close by.",
        answer.units.show(Length::Distance(radius))
    );
    Warning::new(WarningKind::OnlyMiddle, message).flag("--reach auto")
}

fn no_people(answer: &Answer, kind: WarningKind, need: &str) -> Warning {
    if answer.study.data.homes.is_some() {
        return Warning::new(
            kind,
            format!("{need}, and none of the people lie on the map."),
        );
    }
    let message = format!("{need}, and there are none. Open a file of people, or download them.");
    Warning::new(kind, message).flag("--people FILE")
}

fn self_crossing(area: &str) -> Warning {
    let message = format!(
        "The boundary of “{area}” crosses itself. Each loop counts as inside, and where two loops \
         overlap, as outside."
    );
    Warning::new(WarningKind::SelfCrossingArea, message)
}

fn empty_areas(names: &[String]) -> Warning {
    let names = some_of(names.iter().map(|name| format!("“{name}”")));
    Warning::new(
        WarningKind::EmptyArea,
        format!("No road that could hold a site lies in {names}."),
    )
}

fn no_road_left(answer: &Answer, blamed: &[Selector]) -> Warning {
    let rule = |selector: &Selector| {
        let distance = answer.study.question.groups.rules(selector).keep_away?;
        Some(format!(
            "{} away from {selector}",
            answer.units.show(distance)
        ))
    };
    let rules: Vec<String> = blamed.iter().filter_map(rule).collect();
    let is_like_mine = answer
        .study
        .question
        .lookalike
        .like_mine
        .is_some_and(|share| share > 0.0);
    let message = if rules.is_empty() && is_like_mine {
        "No road that the areas and classes allow is as good as your own sites. Lower that limit."
            .to_owned()
    } else if rules.is_empty() {
        "The areas and road classes leave no road for a site.".to_owned()
    } else {
        format!("Keeping {} leaves no road for a site.", listed(&rules))
    };
    Warning::new(WarningKind::FewerSites, message)
}

fn fewer_sites(answer: &Answer) -> Warning {
    let message = format!(
        "There is room for only {} of the {} asked for, at a spacing of {}.",
        counted(answer.found.sites.len(), "site"),
        answer.study.question.top,
        answer.units.show(answer.scope.spacing)
    );
    Warning::new(WarningKind::FewerSites, message)
}

fn short_plan(answer: &Answer, asked: usize, cause: NoSiteCause) -> Warning {
    let warning = |message: &str| Warning::new(WarningKind::NoPlan, message);
    let short = format!(
        "The plan has {} of the {asked} asked for",
        counted(answer.found.sites.len(), "store")
    );
    match cause {
        NoSiteCause::NoCandidateAllowed => warning(
            "The plan may use only your candidates, and none lies where a store may go. Add some.",
        )
        .flag("--candidates FILE"),
        NoSiteCause::NoRoad if !answer.found.sites.is_empty() => warning(&format!(
            "{short}, since the limits on where a store may go leave no more road."
        )),
        NoSiteCause::NoRoad => warning("The limits on where a store may go leave no road for one."),
        NoSiteCause::BudgetSpent => candidates::budget_spent(answer, &short),
        NoSiteCause::CandidatesUsedUp => {
            warning(&format!("{short}, since there are no more candidates."))
        }
        NoSiteCause::TooNear => warning(&format!(
            "{short}, since the other candidates add nothing or are too near those."
        ))
        .flag("--apart D"),
        NoSiteCause::NoGain => warning(&format!("{short}, since one more would gain nothing.")),
    }
}

fn side_by_side(answer: &Answer, [first, second]: [usize; 2]) -> Warning {
    let message = format!(
        "Stores {} and {} stand side by side. Read that as one larger store there.",
        first + 1,
        second + 1
    );
    Warning::new(WarningKind::Guessed, message).at(answer.found.sites[first].position)
}

fn beyond_the_places(answer: &Answer, straying: Straying) -> Warning {
    let fact = match (straying, answer.found.sites.len()) {
        (Straying::Sites(_), 1) => "The best site is".to_owned(),
        (Straying::Sites(1), all) => format!("1 of the {all} sites is"),
        (Straying::Sites(count), all) => format!("{count} of the {all} sites are"),
        (Straying::MostPeople, _) => {
            let total = answer
                .population
                .as_ref()
                .map(|population| population.total);
            format!("Most of the {} people are", total.unwrap_or_default())
        }
    };
    let message = format!(
        "{fact} outside the area that your places cover, where the map knows of no store or \
         rival. If your lists or your roads end there, limit the search."
    );
    Warning::new(WarningKind::PeopleBeyondPlaces, message).flag("--within FILE, or --bbox")
}

fn at_the_edge(answer: &Answer, sites: &[usize]) -> Warning {
    let names = some_of(
        sites
            .iter()
            .map(|&index| answer.site_name(SiteRef::Shortlist(index))),
    );
    let message = format!(
        "At the edge of the data, where people and rivals beyond it are not known: {names}. A \
         wider map would put that right."
    );
    Warning::new(WarningKind::EdgeOfData, message).at(sites
        .first()
        .map(|&index| answer.found.sites[index].position))
}
