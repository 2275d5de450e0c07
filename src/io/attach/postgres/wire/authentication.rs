//! Proves to a server who we are, by a method that the settings allow.

use bytes::BytesMut;
use fallible_iterator::FallibleIterator;
use postgres_protocol::authentication::{md5_hash, sasl};
use postgres_protocol::message::backend::{AuthenticationSaslBody, Message};
use postgres_protocol::message::frontend;

use super::Failure;
use super::channel::{Channel, ServerError, not_postgres};
use crate::io::attach::postgres::settings::{ChannelBinding, ConnectionSettings, Host};
use crate::io::attach::remote;
use crate::io::attach::waiting::Deadline;
use crate::support::error::{Error, Result};

/// The SQLSTATE of a server that is starting or stopping.
const CANNOT_CONNECT_NOW: &str = "57P03";

/// One exchange, from the startup message to the server's approval.
pub struct Login<'a> {
    pub channel: &'a mut Channel,
    pub settings: &'a ConnectionSettings,
    pub host: &'a Host,
    pub deadline: &'a Deadline<'a>,
}

impl Login<'_> {
    /// Logs in. No password is sent by a method that was ruled out.
    pub fn run(&mut self) -> Result<(), Failure> {
        self.introduce()?;

        match self.receive()? {
            Message::AuthenticationOk => return Ok(self.allow_unbound("none")?),
            Message::AuthenticationCleartextPassword => {
                self.allow_unbound("password")?;
                self.send_password(&self.settings.password(self.host)?)?;
            }
            Message::AuthenticationMd5Password(body) => {
                self.allow_unbound("md5")?;
                let password = self.settings.password(self.host)?;
                let user = self.settings.user.as_bytes();
                self.send_password(&md5_hash(user, password.as_bytes(), body.salt()))?;
            }
            Message::AuthenticationSasl(offer) => self.scram(&offer)?,
            Message::AuthenticationGss | Message::AuthenticationSspi => {
                return Err(unsupported("GSSAPI or SSPI").into());
            }
            _ => return Err(not_postgres().into()),
        }

        match self.receive()? {
            Message::AuthenticationOk => Ok(()),
            _ => Err(not_postgres().into()),
        }
    }

    fn introduce(&mut self) -> Result<()> {
        let settings = self.settings;
        let mut parameters = vec![("user", &*settings.user), ("database", &*settings.database)];
        for (name, value) in &settings.session {
            parameters.push((name, value));
        }
        self.send(|bytes| frontend::startup_message(parameters, bytes))
    }

    fn scram(&mut self, offer: &AuthenticationSaslBody) -> Result<(), Failure> {
        let (mechanism, binding) = self.choose_mechanism(offer)?;
        let password = self.settings.password(self.host)?;
        let mut scram = sasl::ScramSha256::new(password.as_bytes(), binding);
        let unproved = |fault| remote(format!("the server failed its part of SCRAM: {fault}"));

        self.send(|bytes| frontend::sasl_initial_response(mechanism, scram.message(), bytes))?;
        let Message::AuthenticationSaslContinue(challenge) = self.receive()? else {
            return Err(not_postgres().into());
        };
        scram.update(challenge.data()).map_err(unproved)?;

        self.send(|bytes| frontend::sasl_response(scram.message(), bytes))?;
        let Message::AuthenticationSaslFinal(proof) = self.receive()? else {
            return Err(not_postgres().into());
        };
        Ok(scram.finish(proof.data()).map_err(unproved)?)
    }

    fn choose_mechanism(
        &self,
        offer: &AuthenticationSaslBody,
    ) -> Result<(&'static str, sasl::ChannelBinding)> {
        let offered: Vec<&str> = offer.mechanisms().collect().map_err(|_| not_postgres())?;
        let may_bind = self.settings.channel_binding != ChannelBinding::Disable;
        let hash = self.channel.end_point_hash.clone().filter(|_| may_bind);

        let binding = match hash {
            Some(hash) if offered.contains(&sasl::SCRAM_SHA_256_PLUS) => {
                self.allow("scram-sha-256")?;
                let binding = sasl::ChannelBinding::tls_server_end_point(hash);
                return Ok((sasl::SCRAM_SHA_256_PLUS, binding));
            }
            // Saying that we could have bound lets the server notice an offer cut short on its way.
            Some(_) => sasl::ChannelBinding::unrequested(),
            None => sasl::ChannelBinding::unsupported(),
        };

        if !offered.contains(&sasl::SCRAM_SHA_256) {
            return Err(unsupported(&offered.join(" or ")));
        }
        self.allow_unbound("scram-sha-256")?;
        Ok((sasl::SCRAM_SHA_256, binding))
    }

    fn allow(&self, method: &str) -> Result<()> {
        if self.settings.allowed_methods.contains(&method) {
            return Ok(());
        }
        Err(remote(format!(
            "require_auth rules out the server's method, `{method}`"
        )))
    }

    fn allow_unbound(&self, method: &str) -> Result<()> {
        if self.settings.channel_binding == ChannelBinding::Require {
            return Err(remote(format!(
                "channel_binding=require needs SCRAM bound to a TLS certificate, but the server's \
                 method is `{method}` without binding"
            )));
        }
        self.allow(method)
    }

    fn send_password(&mut self, password: &str) -> Result<()> {
        self.send(|bytes| frontend::password_message(password.as_bytes(), bytes))
    }

    fn send(&mut self, encode: impl FnOnce(&mut BytesMut) -> std::io::Result<()>) -> Result<()> {
        let mut bytes = BytesMut::new();
        encode(&mut bytes)?;
        self.channel.send(&bytes, self.deadline)
    }

    fn receive(&mut self) -> Result<Message, Failure> {
        let refusal = match self.channel.receive(self.deadline)? {
            Message::ErrorResponse(body) => ServerError::of(&body),
            message => return Ok(message),
        };
        Err(match refusal.code.as_str() {
            CANNOT_CONNECT_NOW => Failure::Unavailable(refusal.to_error()),
            _ => Failure::TurnedAway(refusal.to_error()),
        })
    }
}

fn unsupported(method: &str) -> Error {
    remote(format!(
        "the server asks to authenticate by {method}, which rpq does not support"
    ))
}
