//! One HTTP request to a server that a test has started.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

/// The status and the body. Each of the `headers` ends in CR LF.
pub(crate) fn request(address: &str, line: &str, headers: &str, body: &str) -> (u16, String) {
    let mut stream = TcpStream::connect(address).unwrap();
    let host =
        if headers.contains("Host:") { String::new() } else { format!("Host: {address}\r\n") };
    let length = body.len();
    write!(stream, "{line} HTTP/1.1\r\n{host}{headers}Content-Length: {length}\r\n\r\n{body}")
        .unwrap();
    let mut response = BufReader::new(stream);
    let lines = response.by_ref().lines().map(Result::unwrap);
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    let length =
        |line: &String| line.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok();
    let mut body = String::new();
    response.take(head.iter().find_map(length).unwrap()).read_to_string(&mut body).unwrap();
    (head[0].split(' ').nth(1).unwrap().parse().unwrap(), body)
}
