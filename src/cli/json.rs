//! What `solve --json` prints.

use serde_json::{Map, Value, json};

use super::output;
use crate::answer::{Answer, Basis, Decision, Location, Merit};
use crate::base::quantity::{Length, People};
use crate::compare::{Compared, Comparison, Ring, Subject};
use crate::study::SiteRef;
use crate::tables::SitesTable;

pub fn of_answer(answer: &Answer, why: bool) -> Value {
    let is_compared = answer.population.is_some()
        || !answer.stores.is_empty()
        || !answer.found.candidates.is_empty()
        || !answer.study.question.rings.is_empty()
        || answer.closings.is_some();
    let has_scorecard = !answer.study.question.scorecard.is_empty();
    let (comparison, scored) = if has_scorecard {
        let sites = SitesTable::of(answer);
        (sites.comparison, sites.scored)
    } else if is_compared {
        (Comparison::of(answer), Vec::new())
    } else {
        Default::default()
    };
    let compared = |subject: Subject| {
        let Some(row) = comparison.row(subject) else {
            return Value::Null;
        };
        output::merged([
            neighbours_json(answer, &comparison, row),
            lot_json(answer, row).unwrap_or_default(),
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
        // Without a scorecard, a script gets only those that meet the conditions.
        let listed = answer
            .found
            .candidates
            .iter()
            .enumerate()
            .filter(|(_, rated)| has_scorecard || !rated.fails_a_condition());
        let candidate = |(index, rated): (usize, &crate::answer::RatedCandidate)| {
            let mut own = json!({"name": rated.name, "gap": rated.gap, "cost": rated.cost, "skyline": rated.on_skyline, "allowed": rated.allowed, "ruled_out": rated.remark()});
            if has_scorecard {
                let scored = scored.iter().find(|scored| {
                    comparison.rows[scored.row].subject == Subject::Candidate(index)
                });
                own["scorecard"] = json!(scored.map(|scored| scored.score));
            }
            output::merged([
                site(
                    rated.rank,
                    &rated.location,
                    rated.id.map(SiteRef::Candidate),
                ),
                own,
                compared(Subject::Candidate(index)),
            ])
        };
        fields["candidates"] = listed.map(candidate).collect();
    }
    if let Some(stability) = answer.found.stability() {
        fields["how_sure"] = json!({"shifts": stability.shifts.iter().map(|shift| shift.value()).collect::<Value>(), "nearly_as_good_score": answer.goal.value(stability.near_score)});
    }
    output::merged([fields, stores_json(answer, &comparison)])
}

fn figures_json(answer: &Answer, site: &Location) -> Value {
    let Some(figures) = &site.figures else {
        return Value::Null;
    };
    let capture = &figures.beside_all;
    let loser = |&(number, people): &(usize, People)| {
        let existing = answer.stores.get(number)?;
        Some(
            json!({"id": answer.study.data.places.get(existing.key)?.info.id, "side": existing.store.side, "people": people}),
        )
    };
    let mut fields = json!({"people": capture.people});
    if let Merit::Customers(_) = site.merit {
        fields["gain"] = json!(capture.gain);
        let is_planned = answer
            .found
            .plan()
            .is_some_and(|plan| plan.before.is_some())
            && answer.found.sites.iter().any(|own| std::ptr::eq(own, site));
        if is_planned {
            fields["gain_in_turn"] = json!(figures.capture.gain);
        }
    }
    if answer.goal.has_rivals() {
        fields["from_own"] = json!(capture.from_own);
        fields["from_rivals"] = json!(capture.from_rivals);
        fields["new"] = json!(capture.new);
        fields["losers"] = capture.losers.iter().filter_map(loser).take(10).collect();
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
    if let Basis::Likeness(_) = answer.basis() {
        let fields = json!({"goal": answer.goal, "before": null, "value": best, "bound": null});
        return output::merged([fields, cost]);
    }
    let [before, after_closing] =
        [answer.as_it_is().1, answer.population.as_ref()].map(|population| population?.before);
    let value = best.or(after_closing);
    let mut fields = json!({"goal": answer.goal, "before": before, "value": value});
    if let Some(closings) = &answer.closings {
        fields["after_closing"] = json!(after_closing);
        fields["at_risk"] = json!(crate::compare::at_risk(answer).map(|(_, sum)| sum));
        if answer.study.question.what_if.move_best {
            fields["moved"] = json!(
                closings
                    .best_to_move
                    .and_then(|key| Some(&answer.study.data.places.get(key)?.info.id))
            );
        }
    }
    fields = output::merged([fields, cost]);
    match &answer.found.decision {
        Decision::Plan(plan) => {
            fields["bound"] = json!(plan.bound);
            fields["gap"] = json!(plan.gap());
            fields["curve"] = json!(plan.curve);
            fields["finished"] = json!(plan.is_finished);
        }
        Decision::Closings => fields["bound"] = Value::Null,
        // With no site, there is nothing that could be better.
        Decision::Shortlist(_) => {
            fields["bound"] = json!(best.and(answer.found.floor).map(amount).or(value))
        }
    }
    fields
}

/// The rings and the nearest stores of one row.
fn neighbours_json(answer: &Answer, comparison: &Comparison, row: &Compared) -> Value {
    let ring = |ring: &Ring| {
        let counts: Map<String, Value> = comparison
            .nouns
            .iter()
            .cloned()
            .zip(ring.counts.iter().map(|count| json!(count)))
            .filter(|(noun, _)| noun != "people" || answer.noun() != "people")
            .collect();
        let mut fields = json!({"reach": ring.reach.value(), "people": ring.people(answer), "counts": counts, "rivals": ring.rivals});
        if !comparison.means.is_empty() {
            fields["means"] = comparison
                .means
                .iter()
                .enumerate()
                .map(|(mean, name)| (name.clone(), json!(ring.mean(mean))))
                .collect();
        }
        if !ring.tagged.is_empty() {
            fields["tagged"] = comparison
                .tagged_groups
                .iter()
                .cloned()
                .zip(ring.tagged.iter().copied())
                .collect();
        }
        fields
    };
    let way = |nearest: Option<(_, Length)>| nearest.map(|(_, way)| way.value());
    json!({
    "rings": row.neighbours.rings.iter().map(ring).collect::<Value>(),
    "nearest_own": way(row.neighbours.nearest_own),
    "nearest_rival": way(row.neighbours.nearest_rival),
    })
}

/// What a lot's own file says of it.
fn lot_json(answer: &Answer, row: &Compared) -> Option<Value> {
    let rated = row.candidate(answer)?;
    let lot = answer.study.data.candidates.get(rated.id?)?;
    let columns: Value = lot
        .fields
        .iter()
        .map(|(column, cell)| (column.to_string(), cell.clone()))
        .collect();
    Some(
        json!({"letter": crate::words::letter(lot.letter), "status": lot.review.status, "note": lot.review.note, "to_road": rated.to_road.value(), "given": lot.position, "columns": columns}),
    )
}

/// `own_stores`, and `sales` if they have any.
fn stores_json(answer: &Answer, comparison: &Comparison) -> Value {
    let stores = answer.as_it_is().0;
    let id = |key| {
        answer
            .study
            .data
            .places
            .get(key)
            .map(|place| &place.info.id)
    };
    let store = |row: &Compared| {
        let key = row.store()?;
        let mut fields = json!({"id": id(key), "name": answer.label(key), "x": row.position.x, "y": row.position.y, "closed": answer.is_closed(key)});
        if let Some(patronage) = &row.patronage {
            let diversion = |&(number, people): &(usize, _)| json!({"id": id(stores[number].key), "side": stores[number].store.side, "people": people});
            fields["people"] = json!(patronage.people);
            fields["customers"] = json!(answer.goal.has_rivals().then_some(patronage.customers));
            let loss = if answer.goal.offers_plans() {
                patronage.loss
            } else {
                None
            };
            fields["loss"] = json!(loss);
            fields["heirs"] = patronage
                .diversions
                .iter()
                .take(10)
                .map(diversion)
                .collect();
        }
        if let Some(sales) = &comparison.sales {
            fields["sales"] = json!(sales.of_store(key));
        }
        Some(output::merged([
            fields,
            neighbours_json(answer, comparison, row),
        ]))
    };
    let own: Vec<Value> = comparison.rows.iter().filter_map(store).collect();
    if own.is_empty() {
        return Value::Null;
    }
    let mut fields = json!({"own_stores": own});
    if let Some(sales) = &comparison.sales {
        fields["sales"] = json!({"column": sales.column, "stores": sales.stores.len(), "rank_correlation": sales.rank_correlation()});
    }
    fields
}
