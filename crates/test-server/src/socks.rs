//! The [`SocksProxy`] type.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;

use crate::connection::splice;
use crate::waiting::Watched;

/// A SOCKS5 proxy on loopback that demands a password, and leads every client to one server. It
/// listens until the process ends.
#[derive(Debug)]
pub struct SocksProxy {
    address: SocketAddr,
    destinations: Arc<Watched<Vec<String>>>,
}

impl SocksProxy {
    /// A proxy to `target` for the clients that give `password`.
    pub fn start(target: SocketAddr, password: &'static str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").expect("a free port on loopback");
        let address = listener.local_addr().expect("the listener's address");
        let destinations = Arc::<Watched<Vec<String>>>::default();
        let log = destinations.clone();
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let log = log.clone();
                thread::spawn(move || {
                    let destination = negotiate(&client, password)?;
                    log.with(|all| all.push(destination));
                    TcpStream::connect(target).map(|server| splice(&client, &server))
                });
            }
        });
        Self { address, destinations }
    }

    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The `host:port` that each client asked for, in order.
    pub fn destinations(&self) -> Vec<String> {
        self.destinations.with(|all| all.clone())
    }
}

/// The server's side of RFC 1928 and RFC 1929, up to the reply that opens the tunnel.
fn negotiate(mut client: &TcpStream, password: &str) -> io::Result<String> {
    let [_version] = fixed(client)?;
    let _methods = counted(client)?;
    client.write_all(&[5, 2])?;
    let [_version] = fixed(client)?;
    let _user = counted(client)?;
    let is_wrong = counted(client)? != password;
    client.write_all(&[1, is_wrong.into()])?;
    if is_wrong {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let host = match fixed(client)? {
        [5, 1, 0, 1] => Ipv4Addr::from(fixed::<4>(client)?).to_string(),
        [5, 1, 0, 3] => counted(client)?,
        _ => return Err(io::ErrorKind::Unsupported.into()),
    };
    let port = u16::from_be_bytes(fixed(client)?);
    client.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0])?;
    Ok(format!("{host}:{port}"))
}

fn fixed<const N: usize>(mut client: &TcpStream) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    client.read_exact(&mut bytes).map(|()| bytes)
}

/// A field that starts with its length.
fn counted(mut client: &TcpStream) -> io::Result<String> {
    let [length] = fixed(client)?;
    let mut bytes = vec![0; length.into()];
    client.read_exact(&mut bytes).map(|()| String::from_utf8_lossy(&bytes).into())
}
