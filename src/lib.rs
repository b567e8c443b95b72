mod customers;
mod gtree;
mod network;
mod progress;
mod search;
mod texts;
mod wording;
