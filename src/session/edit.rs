//! Every way in which the window can change a study.

use crate::study::{Condition, SiteRef, WhatIf};
use std::sync::Arc;

use super::Failure;
use crate::base::quantity::Unit;
use crate::base::quantity::{Length, Weight};
use crate::demo::san_diego::lend_backdrop;
use crate::engine::customers::{Attribute, Clustering};
use crate::engine::goal::Goal;
use crate::engine::market::Side;
use crate::engine::network::Travel;
use crate::engine::network::{Bounds, ClassSet, Extent, Lengths, Position, Rules};
use crate::engine::search::{Algorithm, Outline};
use crate::study::{Apart, Review};
use crate::study::{
    Area, AreaRole, Candidate, CandidateId, CaseStudy, Evidence, Filter, GroupRules,
    LookalikeSettings, MOST_SITES, Mark, PeopleSettings, Place, PlaceInfo, PlaceKey, PlanSettings,
    Question, Reach, Role, Selector, Study, Tag, TourStep,
};

/// One step to undo.
pub enum Edit {
    /// Gives the places the mark, or takes it away.
    Mark {
        mark: Mark,
        places: Vec<PlaceKey>,
        on: bool,
    },
    ClearTags,
    /// Types a weight for the places, or forgets theirs.
    Weigh(Vec<PlaceKey>, Option<Weight>),
    /// Adds a positive place.
    AddPlace(Position, Option<Weight>),
    MovePlace(PlaceKey, Position),
    /// Says where one of the rows is whose address did not match, or with `None`, drops it.
    Locate(usize, Option<Position>),
    RenamePlace(PlaceKey, String),
    RemovePlace(PlaceKey),
    /// Adds a lot, and sets it beside the best site.
    AddCandidate(Candidate),
    MoveCandidate(CandidateId, Position),
    PriceCandidate(CandidateId, Option<f64>),
    RemoveCandidate(CandidateId),
    ReviewCandidate(CandidateId, Review),
    RenameCandidate(CandidateId, String),
    /// Names the site that is at this position.
    RenameSite(Position, String),
    Scorecard(Vec<(String, f64)>),
    Blend(Vec<(String, f64)>),
    /// How far new stores keep apart.
    Apart(Option<Length>),
    /// Marks an own store never to close, or lifts that.
    NeverClose(PlaceKey, bool),
    /// Prices every lot by one of its columns.
    CostsFrom(String),
    RemoveCandidates,
    AddArea(AreaRole, Outline),
    /// Searches only inside an outline, and crops the map to a box around it.
    StayWithin(Outline),
    ChangeArea {
        index: usize,
        role: AreaRole,
        cost: Option<f64>,
    },
    RemoveArea(usize),
    RemoveAreas,
    Classes(ClassSet),
    Top(usize),
    Spacing(Length),
    Reach(Option<Reach>),
    /// A reach that follows how the tagged places are spaced.
    AutomaticReach,
    /// A reach as it was typed. In minutes it measures by time from then on, and in metres by distance.
    TypedReach(Length),
    /// Gives a group its weight, reach and keep-away distance.
    Group(Selector, GroupRules),

    /// Lists and explains the places by a column, or by category.
    GroupBy(Option<String>),
    Title(String),
    Goal(Goal),
    People(PeopleSettings),
    RemovePeople,
    /// Makes a group the analyst's own stores, or rivals, or neither.
    Side(Selector, Option<Side>),
    Plan(PlanSettings),
    /// Drags one of the plan's stores, to see what that loses.
    MovePlanned(usize, Position),
    Lookalike(LookalikeSettings),
    /// Closes, moves or restores own stores, in this scenario alone.
    WhatIf(WhatIf),
    LotConditions(Vec<Condition>),
    /// Makes one of the people file's counts drive the goal.
    Count(String),
    Rings(Vec<Length>),
    SalesColumn(String),
    KeepOffPaths(bool),
    /// Turns to the goal that learns, from the starred places or else from the own stores.
    FindAlike {
        from_starred: bool,
    },
    CopyScenario,
    SwitchScenario(usize),
    RenameScenario(String),
    RemoveScenario,
    Rules(Rules),
    HowSure(bool),
    Algorithm(Algorithm),
    Clustering(Clustering),
    /// Replaces the column of the profiles with this number.
    CorrectColumn(usize, Attribute),
    RemoveCustomers,
    BeginCaseStudy {
        own: Filter,
        rival: Option<Filter>,
        crop: Option<Extent>,
    },
    /// A step of the tour, or with `None`, its end.
    Tour(Option<CaseStudy>),
    /// What a job made of the study, under the name of what it did.
    Replace(&'static str, Box<Study>),
}

impl Edit {
    /// Gives all the places the mark, or takes it away if they all have it.
    pub fn toggle(study: &Study, mark: Mark, places: &[PlaceKey]) -> Self {
        let on = !places
            .iter()
            .all(|&key| mark.is_on(study.question.tags.get(key)));
        Self::Mark {
            mark,
            places: places.to_vec(),
            on,
        }
    }

    /// What follows "Undo" in the menu.
    pub(super) fn label(&self) -> &'static str {
        match self {
            Self::Mark { .. } => "tagging",
            Self::ClearTags => "clearing the tags",
            Self::Weigh(..) => "changing an influence",
            Self::AddPlace(..) => "adding a place",
            Self::MovePlace(..) => "moving a place",
            Self::Locate(..) => "placing an address",
            Self::RenamePlace(..) => "renaming a place",
            Self::RemovePlace(_) => "deleting a place",
            Self::AddCandidate(_) => "adding a candidate",
            Self::MoveCandidate(..) => "moving a candidate",
            Self::PriceCandidate(..) | Self::CostsFrom(_) => "changing a cost",
            Self::RemoveCandidate(_) => "removing a candidate",
            Self::ReviewCandidate(..) => "reviewing a candidate",
            Self::RenameCandidate(..) | Self::RenameSite(..) => "renaming a site",
            Self::Scorecard(_) => "changing the scorecard",
            Self::Blend(_) => "blending the counts",
            Self::Apart(_) => "keeping new stores apart",
            Self::NeverClose(..) => "keeping a store open",
            Self::RemoveCandidates => "removing the candidates",
            Self::AddArea(..) => "drawing an area",
            Self::StayWithin(_) => "limiting the search",
            Self::ChangeArea { .. } => "changing an area",
            Self::RemoveArea(_) => "removing an area",
            Self::RemoveAreas => "removing the areas",
            Self::Classes(_) => "choosing road classes",
            Self::Top(_) => "changing the shortlist",
            Self::Spacing(_) => "changing the spacing",
            Self::Reach(_) | Self::TypedReach(_) => "setting the reach",
            Self::AutomaticReach => "the automatic reach",
            Self::Group(..) => "changing a group",

            Self::GroupBy(_) => "grouping the places",
            Self::Title(_) => "changing the title",
            Self::Goal(_) => "changing the goal",
            Self::People(_) => "changing how people count",
            Self::RemovePeople => "removing the people",
            Self::Side(..) => "marking stores",
            Self::Plan(_) => "changing the plan",
            Self::MovePlanned(..) => "moving a new store",
            Self::Lookalike(_) => "changing how like mine a site must be",
            Self::WhatIf(_) => "closing or moving a store",
            Self::LotConditions(_) => "filtering the candidates",
            Self::Count(_) => "choosing what to count",
            Self::Rings(_) => "changing the trade areas",
            Self::SalesColumn(_) => "choosing the sales",
            Self::KeepOffPaths(_) => "allowing paths",
            Self::FindAlike { .. } => "finding sites alike",
            Self::CopyScenario => "adding a scenario",
            Self::SwitchScenario(_) => "switching scenarios",
            Self::RenameScenario(_) => "renaming a scenario",
            Self::RemoveScenario => "deleting a scenario",
            Self::Rules(_) => "changing how roads are measured",
            Self::HowSure(_) => "testing the best site",
            Self::Algorithm(_) => "changing the search",
            Self::Clustering(_) => "changing the grouping",
            Self::CorrectColumn(..) => "correcting a column",
            Self::RemoveCustomers => "removing the customer data",
            Self::BeginCaseStudy { .. } => "starting the case study",
            Self::Tour(Some(_)) => "a step of the tour",
            Self::Tour(None) => "leaving the tour",
            Self::Replace(label, _) => label,
        }
    }

    /// Whether the edit only changes what is shown. It can be undone, but is not work to lose.
    pub(super) fn is_only_looking(&self) -> bool {
        matches!(
            self,
            Self::Algorithm(_) | Self::Tour(_) | Self::SwitchScenario(_)
        )
    }

    /// Whether the edit changes what every scenario has.
    pub(super) fn changes_the_data(&self) -> bool {
        matches!(
            self,
            Self::AddPlace(..)
                | Self::MovePlace(..)
                | Self::Locate(..)
                | Self::RemovePlace(_)
                | Self::AddCandidate(_)
                | Self::MoveCandidate(..)
                | Self::PriceCandidate(..)
                | Self::CostsFrom(_)
                | Self::RemoveCandidate(_)
                | Self::ReviewCandidate(..)
                | Self::RenameCandidate(..)
                | Self::RemoveCandidates
                | Self::RemovePeople
                | Self::RemoveCustomers
                | Self::CorrectColumn(..)
        )
    }

    /// Whether the edit is always its own undo step, unlike the moves of a drag, which merge.
    pub(super) fn is_whole_gesture(&self) -> bool {
        matches!(self, Self::Mark { .. } | Self::Locate(..))
    }

    pub(super) fn apply(self, study: &mut Study) -> Result<(), Failure> {
        let Study {
            data,
            question,
            scenarios,
            ..
        } = study;
        // A store that was dragged belongs to the plan as it was.
        question.plan.undrag();
        match self {
            Self::Goal(goal) => set_goal(question, goal),
            Self::People(settings) => question.people = settings,
            Self::RemovePeople => remove_people(study),
            Self::Side(selector, side) => {
                question.groups.edit(&selector, |rules| rules.side = side)
            }
            Self::Plan(plan) => {
                question.plan = plan;
                question.plan.undrag();
            }
            Self::MovePlanned(index, position) => study.drag_planned(index, position),
            Self::Lookalike(settings) => question.lookalike = settings,
            Self::WhatIf(what_if) => question.what_if = what_if,
            Self::LotConditions(conditions) => question.lot_conditions = conditions,
            Self::Count(name) => {
                question.blend.retain(|(own, _)| *own != name);
                question.count = Some(name);
            }
            Self::Rings(rings) => question.rings = rings,
            Self::SalesColumn(column) => question.sales = Some(column),
            Self::KeepOffPaths(on) => question.keeps_off_paths = on,
            Self::FindAlike { from_starred } => {
                question.goal = Goal::LEARNT;
                question.lookalike.from_starred = from_starred;
            }
            Self::CopyScenario => scenarios.copy(question),
            Self::SwitchScenario(index) => scenarios.switch(question, index),
            Self::RenameScenario(name) => scenarios.name = name,
            Self::RemoveScenario => scenarios.remove(question),
            Self::Mark { mark, places, on } => {
                for key in places {
                    question.tags.edit(key, |tag| mark.set(tag, on));
                }
            }
            Self::ClearTags => clear_tags(study),
            Self::Weigh(places, weight) => {
                for key in places {
                    question.tags.edit(key, |tag| tag.weight = weight);
                }
            }
            Self::AddPlace(position, weight) => add_place(study, position, weight),
            Self::MovePlace(key, position) => {
                data.places.edit(key, |place| place.position = position)
            }
            Self::Locate(index, _) if index >= data.unplaced.len() => {}
            Self::Locate(index, position) => locate(study, index, position),
            Self::RenamePlace(key, name) => data
                .places
                .edit(key, |place| Arc::make_mut(&mut place.info).name = name),
            Self::RemovePlace(key) => {
                data.places.remove(key);
                question.tags.edit(key, |tag| *tag = Tag::default());
            }
            Self::AddCandidate(lot) => add_candidate(study, lot),
            Self::MoveCandidate(id, position) => move_candidate(data, id, position),
            Self::PriceCandidate(id, cost) => data.candidates.edit(id, |lot| lot.cost = cost),
            Self::RemoveCandidate(id) => data.candidates.remove(id),
            Self::ReviewCandidate(id, review) => {
                data.candidates.edit(id, |lot| lot.review = review)
            }
            Self::RenameCandidate(id, name) => data.candidates.edit(id, |lot| lot.name = name),
            Self::RenameSite(position, name) => {
                question.site_names.retain(|(own, _)| *own != position);
                question.site_names.push((position, name));
            }
            Self::Scorecard(criteria) => question.scorecard = criteria,
            Self::Blend(blend) => question.blend = blend,
            Self::Apart(length) => question.apart = length.map(Apart::Fixed),
            Self::NeverClose(key, is_kept) => {
                question.never_close.retain(|&own| own != key);
                question.never_close.extend(is_kept.then_some(key));
            }
            Self::CostsFrom(column) => take_costs(data, &column),
            Self::RemoveCandidates => data.candidates.clear(),
            Self::AddArea(role, outline) => add_area(question, role, outline),
            Self::StayWithin(outline) => stay_within(study, outline),
            Self::ChangeArea { index, role, cost } => change_area(question, index, role, cost),
            Self::RemoveArea(index) if index < question.areas.len() => {
                _ = Arc::make_mut(&mut question.areas).remove(index)
            }
            Self::RemoveArea(_) => {}
            Self::RemoveAreas => question.areas = Arc::default(),
            Self::Classes(classes) => question.classes = classes,
            Self::Top(top) => question.top = top.clamp(1, MOST_SITES),
            Self::Spacing(spacing) => question.spacing = Some(spacing),
            Self::Reach(reach) => question.reach = reach,
            Self::Group(selector, rules) if rules == GroupRules::default() => {
                question.groups.remove(&selector)
            }
            Self::Group(selector, rules) => question.groups.edit(&selector, |own| *own = rules),
            Self::AutomaticReach => question.reach = Some(Reach::Auto),
            Self::TypedReach(reach) => set_reach(question, reach),
            Self::GroupBy(column) => question.group_by = column,
            Self::Title(title) => study.title = title,
            Self::Rules(rules) => question.rules = rules,
            Self::HowSure(on) => question.how_sure = on,
            Self::Algorithm(algorithm) => question.algorithm = algorithm,
            Self::Clustering(clustering) => question.clustering = clustering,
            Self::CorrectColumn(index, column) => correct_column(&mut data.evidence, index, column),
            Self::RemoveCustomers => data.evidence = Evidence::None,
            Self::BeginCaseStudy { own, rival, crop } => {
                prepare_case_study_map(study, crop);
                study.begin_case_study(&own, rival.as_ref(), TourStep::Title)?;
            }
            Self::Tour(case) => {
                // Over a whole county the paper's score finds only its middle. That suits the talk, and not the work after it.
                if case.is_none() && study.data.roads.space.is_globe() {
                    question.reach = question.reach.or(Some(Reach::Auto));
                }
                question.case_study = case;
            }
            Self::Replace(_, replacement) => *study = *replacement,
        }
        Ok(())
    }
}

fn set_reach(question: &mut Question, reach: Length) {
    question.reach = Some(Reach::Fixed(reach));
    let travel = &mut question.rules.travel;
    *travel = match (reach.unit(), travel.on_foot()) {
        (Unit::Seconds, false) => Travel::DriveTime,
        (Unit::Seconds, true) => Travel::WalkTime,
        (Unit::Metres, false) => Travel::Distance,
        (Unit::Metres, true) => Travel::WalkDistance,
        (Unit::File, _) => *travel,
    };
}

fn set_goal(question: &mut Question, goal: Goal) {
    question.goal = goal;
    question.lookalike.from_starred = false;
    if !goal.offers_plans() {
        question.plan = PlanSettings::default();
    }
    question.what_if.move_best &= goal.goes_by_people();
}

fn change_area(question: &mut Question, index: usize, role: AreaRole, cost: Option<f64>) {
    if let Some(area) = Arc::make_mut(&mut question.areas).get_mut(index) {
        area.role = role;
        area.cost = cost;
    }
}

/// A lot that is there already is only put in focus.
fn add_candidate(study: &mut Study, lot: Candidate) {
    let lots = &mut study.data.candidates;
    let is_it = |own: &Candidate| own.position == lot.position && own.name == lot.name;
    if !lots.iter().any(|(_, own)| is_it(own)) {
        lots.add(lot.clone());
    }
    if let Some((id, _)) = lots.iter().find(|(_, own)| is_it(own)) {
        study.selection.focus = SiteRef::Candidate(id);
        study.selection.versus = Some(SiteRef::BEST);
    }
}

/// One that was named after the place that it was put on leaves that name behind.
fn move_candidate(data: &mut crate::study::Data, id: CandidateId, position: Position) {
    data.candidates.edit(id, |lot| {
        if data.places.iter().any(|(_, place)| {
            place.position == lot.position && place.info.short_label() == lot.name
        }) {
            lot.name = crate::words::lettered(lot.letter);
        }
        lot.position = position;
    });
}

fn take_costs(data: &mut crate::study::Data, column: &str) {
    for lot in data.candidates.lots_mut() {
        lot.cost = lot
            .amounts
            .get(column)
            .filter(|&cost| Weight(cost).is_size());
    }
    let message = format!("The candidates' costs are now from “{column}”, by your choice.");
    data.origin.notes.push(crate::study::Warning::new(
        crate::study::WarningKind::GuessedColumns,
        message,
    ));
}

fn add_place(study: &mut Study, position: Position, weight: Option<Weight>) {
    const PREFIX: &str = "added-";
    let places = &mut study.data.places;
    let numbers = places
        .iter()
        .filter_map(|(_, place)| place.info.id.strip_prefix(PREFIX)?.parse::<u32>().ok());
    // One past the highest, since a count could repeat an id after a deletion.
    let number = numbers.max().unwrap_or(0).saturating_add(1);
    let info = PlaceInfo {
        id: format!("{PREFIX}{number}"),
        name: format!("New place {number}"),
        category: "added".to_owned(),
        ..PlaceInfo::default()
    };
    let key = places.add(Place {
        position,
        info: Arc::new(info),
    });
    study.question.tags.edit(key, |tag| {
        *tag = Tag {
            role: Some(Role::Positive),
            reference: false,
            weight,
        }
    });
}

/// The homes are shared, so every scenario loses the settings that depend on them.
fn remove_people(study: &mut Study) {
    let Study {
        data,
        question,
        scenarios,
        ..
    } = study;
    data.homes = None;
    for question in scenarios.others_mut().chain([question]) {
        question.people = PeopleSettings::default();
        question.count = None;
        question.blend.clear();
        question.what_if.move_best = false;
        question.what_if.close_best = 0;
        if question.goal.goes_by_people() {
            set_goal(question, Goal::default());
        }
    }
}

/// Ends any case study too. Weights that were typed in stay.
fn clear_tags(study: &mut Study) {
    study.question.case_study = None;
    study.retag(|_, tag| {
        *tag = Tag {
            weight: tag.weight,
            ..Tag::default()
        }
    });
}

/// Takes a row off the list of unplaced addresses and, given a position, makes a place of it.
fn locate(study: &mut Study, index: usize, position: Option<Position>) {
    let Study { data, question, .. } = study;
    let row = Arc::make_mut(&mut data.unplaced).remove(index);
    if let Some(position) = position {
        let key = data.places.add(Place {
            position,
            info: row.info,
        });
        data.origin.skipped_places = data.origin.skipped_places.saturating_sub(1);
        question.tags.edit(key, |tag| *tag = row.tag);
    }
}

fn add_area(question: &mut Question, role: AreaRole, outline: Outline) {
    let name = format!("Area {}", question.areas.len() + 1);
    Arc::make_mut(&mut question.areas).push(Area {
        name,
        role,
        outlines: vec![outline],
        cost: None,
    });
}

/// Limits the search to the outline, and crops the map around it unless it is cropped already.
fn stay_within(study: &mut Study, outline: Outline) {
    let Study { data, question, .. } = study;
    let space = data.roads.space;
    let bounds: Bounds = outline
        .iter()
        .flatten()
        .map(|&corner| space.flatten(corner))
        .collect();
    let bounds = bounds.grown(0.1 * bounds.diagonal());
    let [min, max] = [bounds.min, bounds.max].map(|corner| space.unflatten(corner));
    question.rules.crop = question
        .rules
        .crop
        .or(Some(Extent([min.x, min.y, max.x, max.y])));
    Arc::make_mut(&mut question.areas).push(Area {
        name: "Among my places".to_owned(),
        role: AreaRole::Within,
        outlines: vec![outline],
        cost: None,
    });
    lend_backdrop(study);
}

fn correct_column(evidence: &mut Evidence, index: usize, column: Attribute) {
    if let Evidence::Customers(customers) = evidence
        && let Some(own) = Arc::make_mut(customers).columns.get_mut(index)
    {
        *own = column;
    }
}

fn prepare_case_study_map(study: &mut Study, crop: Option<Extent>) {
    let Study { data, question, .. } = study;
    if data.roads.space.is_globe() {
        question.rules.lengths = Lengths::Ground;
    }
    question.rules.crop = question.rules.crop.or(crop);
    lend_backdrop(study);
}
