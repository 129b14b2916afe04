//! The download queue, limited overall and for each server.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::ticket::Ticket;

pub(super) struct Downloads<T> {
    limit: usize,
    limit_per_server: usize,
    running: usize,
    servers: HashMap<Arc<str>, Server<T>>,
    /// The first ticket of each server that has room: those with nothing running, then the others.
    heads: [BTreeMap<Ticket, Arc<str>>; 2],
}

struct Server<T> {
    waiting: BTreeMap<Ticket, T>,
    running: usize,
}

impl<T> Downloads<T> {
    pub(super) fn new(limit: usize, limit_per_server: usize) -> Self {
        Self {
            limit,
            limit_per_server,
            running: 0,
            servers: HashMap::new(),
            heads: Default::default(),
        }
    }

    pub(super) fn running(&self) -> usize {
        self.running
    }

    pub(super) fn insert(&mut self, server: &Arc<str>, ticket: Ticket, work: T) {
        self.edit(server, |server| server.waiting.insert(ticket, work));
    }

    pub(super) fn remove(&mut self, server: &Arc<str>, ticket: Ticket) -> Option<T> {
        self.edit(server, |server| server.waiting.remove(&ticket))
    }

    /// The last quarter of the places is kept for servers with nothing running, so that a few
    /// stalled servers cannot hold up the rest.
    pub(super) fn start_next(&mut self) -> Option<(Arc<str>, T)> {
        let limits = [self.limit, self.limit - self.limit / 4];
        let open = self.heads.iter().zip(limits).filter(|&(_, limit)| self.running < limit);
        let name = open.filter_map(|(heads, _)| heads.first_key_value()).min()?.1.clone();
        self.running += 1;
        let (_, work) = self.edit(&name, |server| {
            server.running += 1;
            server.waiting.pop_first()
        })?;
        Some((name, work))
    }

    pub(super) fn finish(&mut self, server: &Arc<str>) {
        self.running -= 1;
        self.edit(server, |server| server.running -= 1);
    }

    /// Changes one server and keeps `heads` true.
    fn edit<R>(&mut self, name: &Arc<str>, change: impl FnOnce(&mut Server<T>) -> R) -> R {
        let idle = || Server { waiting: BTreeMap::new(), running: 0 };
        let server = self.servers.entry(name.clone()).or_insert_with(idle);
        let head = |server: &Server<T>| {
            let ticket = *server.waiting.first_key_value()?.0;
            (server.running < self.limit_per_server)
                .then_some((usize::from(server.running > 0), ticket))
        };
        let before = head(server);
        let result = change(server);
        let after = head(server);
        if before != after {
            before.and_then(|(class, ticket)| self.heads[class].remove(&ticket));
            after.and_then(|(class, ticket)| self.heads[class].insert(ticket, name.clone()));
        }
        if server.running == 0 && server.waiting.is_empty() {
            self.servers.remove(name);
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;

    use super::*;
    use crate::options::Priority;

    fn queue(limit: usize, limit_per_server: usize, servers: &str) -> Downloads<char> {
        let mut downloads = Downloads::new(limit, limit_per_server);
        for (age, server) in (0..).zip(servers.chars()) {
            let ticket = Ticket { priority: Reverse(Priority::Normal), age };
            downloads.insert(&server.to_string().into(), ticket, server);
        }
        downloads
    }

    fn start_all(downloads: &mut Downloads<char>) -> String {
        std::iter::from_fn(|| downloads.start_next()).map(|(_, server)| server).collect()
    }

    #[test]
    fn a_full_server_is_passed_over_until_it_has_room() {
        let mut downloads = queue(20, 2, "aaab");
        assert_eq!(start_all(&mut downloads), "aab");
        downloads.finish(&"a".into());
        assert_eq!(start_all(&mut downloads), "a");
    }

    #[test]
    fn the_last_places_go_to_servers_with_nothing_running() {
        assert_eq!(start_all(&mut queue(8, 4, "aaaabbbbccde")), "aaaabbcd");
    }
}
