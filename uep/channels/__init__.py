"""The channels. Each is one module with a subclass of `Channel`, listed here."""

from uep.channels.awgn import Awgn
from uep.channels.base import Channel
from uep.channels.bec import Bec
from uep.channels.bsc import Bsc

CHANNELS: dict[str, Channel] = {channel.name: channel for channel in (Bec(), Bsc(), Awgn())}

__all__ = ["CHANNELS", "Channel"]
