//! Messages between a worker and a compute process, each after its length.

use std::io::{self, Read};

use bytes::Bytes;
use prost::Message;
use tokio::io::{AsyncRead, AsyncReadExt};

pub(crate) fn encode(message: &impl Message) -> io::Result<Vec<u8>> {
    let length = u32::try_from(message.encoded_len()).map_err(io::Error::other)?;
    let mut bytes = length.to_le_bytes().to_vec();
    message.encode(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn read<M: Message + Default>(source: &mut impl Read) -> io::Result<M> {
    let mut length = [0; 4];
    source.read_exact(&mut length)?;
    let mut bytes = vec![0; u32::from_le_bytes(length) as usize];
    source.read_exact(&mut bytes)?;
    Ok(M::decode(Bytes::from(bytes))?)
}

pub(crate) async fn read_async<M: Message + Default>(
    source: &mut (impl AsyncRead + Unpin),
) -> io::Result<M> {
    let mut bytes = vec![0; source.read_u32_le().await? as usize];
    source.read_exact(&mut bytes).await?;
    Ok(M::decode(Bytes::from(bytes))?)
}
