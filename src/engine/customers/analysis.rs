//! The places' customer groups, each found the first time that it is needed.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::mixture::Sample;
use super::scale::Scale;
use super::{Clustering, CustomerGroup, Customers, UserIndex, VenueIndex};
use crate::base::progress::{Cancelled, Progress};

/// A group of one is alike in everything, so a place gets at most one group per this many customers.
const CUSTOMERS_PER_GROUP: usize = 5;

/// One place's customers, divided into groups of similar people.
#[derive(Debug, Clone, PartialEq)]
pub struct Clusters {
    /// The largest first.
    pub groups: Vec<CustomerGroup>,
    /// The group of each customer, in the order they were given.
    pub group_of: Vec<u8>,
}

/// The groups of every place under one choice of settings. Threads may share it.
#[derive(Debug)]
pub struct Analysis {
    /// The profiles and check-ins that are grouped.
    pub customers: Arc<Customers>,
    /// What every kept grouping was found with. Other settings need a new analysis.
    pub settings: Clustering,
    scales: Vec<Scale>,
    groupings: Vec<OnceLock<Clusters>>,
}

impl Analysis {
    pub fn new(customers: Arc<Customers>, settings: Clustering) -> Self {
        let groupings = customers.venues.iter().map(|_| OnceLock::new()).collect();
        Self {
            scales: Scale::of_columns(&customers.columns),
            groupings,
            customers,
            settings,
        }
    }

    /// The venue's groups, found now if they have not been.
    pub fn grouping(&self, venue: VenueIndex) -> &Clusters {
        self.groupings[venue.0]
            .get_or_init(|| self.group(&self.customers.venues[venue.0].customers, self.settings))
    }

    /// The venue's groups, if they have been found already.
    pub fn ready(&self, venue: VenueIndex) -> Option<&Clusters> {
        self.groupings[venue.0].get()
    }

    /// Finds the groups of these venues on all threads. What is done before a cancel is kept.
    pub fn prepare(
        &self,
        venues: impl IntoIterator<Item = VenueIndex>,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        // With no profiles there is nothing to group by.
        if self.customers.columns.is_empty() {
            return Ok(());
        }
        let missing: Vec<_> = venues
            .into_iter()
            .filter(|&venue| self.ready(venue).is_none())
            .collect();
        progress.begin("Grouping customers", missing.len())?;
        missing.into_par_iter().try_for_each(|venue| {
            self.grouping(venue);
            progress.advance(1)
        })
    }

    /// These users' normalised profiles, ready to be clustered.
    pub fn sample(&self, users: &[UserIndex]) -> Sample {
        Sample::new(&self.scales, users)
    }

    /// Groups any users under any settings, and keeps nothing.
    pub fn group(&self, users: &[UserIndex], settings: Clustering) -> Clusters {
        let count = usize::from(settings.groups)
            .min(users.len() / CUSTOMERS_PER_GROUP)
            .max(1);
        let mut members = vec![Vec::new(); count];
        for (customer, group) in self.sample(users).cluster(count).into_iter().enumerate() {
            members[usize::from(group)].push(customer);
        }
        members.retain(|members| !members.is_empty());
        // Equal sizes go by their first customer, so the order does not depend on EM's numbering.
        members.sort_by_key(|members| (std::cmp::Reverse(members.len()), members[0]));

        let mut grouping = Clusters {
            groups: Vec::new(),
            group_of: vec![0; users.len()],
        };
        for (group, members) in members.iter().enumerate() {
            for &customer in members {
                grouping.group_of[customer] = group as u8;
            }
            let members: Vec<UserIndex> = members.iter().map(|&customer| users[customer]).collect();
            grouping.groups.push(CustomerGroup::new(
                &self.scales,
                &members,
                settings.traits.into(),
                settings.rule,
            ));
        }
        grouping
    }
}
