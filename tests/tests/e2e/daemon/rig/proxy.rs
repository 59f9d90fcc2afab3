//! A relay on loopback whose connections can be stalled or cut.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

struct Link {
    ends: [TcpStream; 2],
    stalled: AtomicBool,
}

pub struct Proxy {
    /// The server's URL, through the relay.
    pub url: String,
    links: Arc<Mutex<Vec<Arc<Link>>>>,
}

impl Proxy {
    pub fn to(url: &str) -> Proxy {
        let server = url.split_once('@').unwrap().1.split_once('/').unwrap().0.to_owned();
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = url.replace(&server, &listener.local_addr().unwrap().to_string());
        let proxy = Proxy { url, links: Arc::default() };
        let links = proxy.links.clone();
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let ends = [client, TcpStream::connect(&server).unwrap()];
                let link = Arc::new(Link { ends, stalled: AtomicBool::new(false) });
                links.lock().unwrap().push(link.clone());
                for (from, link) in [link.clone(), link].into_iter().enumerate() {
                    thread::spawn(move || link.relay(from));
                }
            }
        });
        proxy
    }

    /// The present connections stay open and carry nothing. New ones work.
    pub fn stall(&self) {
        let links = self.links.lock().unwrap();
        links.iter().for_each(|link| link.stalled.store(true, Ordering::Relaxed));
    }

    pub fn cut(&self) {
        self.links.lock().unwrap().drain(..).for_each(|link| link.close());
    }
}

impl Link {
    fn relay(&self, from: usize) {
        let (mut source, mut sink, mut buffer) =
            (&self.ends[from], &self.ends[1 - from], [0; 16384]);
        let _ = sink.set_nodelay(true);
        while let Ok(length @ 1..) = source.read(&mut buffer) {
            if !self.stalled.load(Ordering::Relaxed) && sink.write_all(&buffer[..length]).is_err() {
                break;
            }
        }
        if !self.stalled.load(Ordering::Relaxed) {
            self.close();
        }
    }

    fn close(&self) {
        self.ends.iter().for_each(|end| drop(end.shutdown(Shutdown::Both)));
    }
}
