"""The channels. Each is one module with a subclass of `Channel`, listed here."""

from uep.theory.channels.awgn import Awgn
from uep.theory.channels.base import Channel
from uep.theory.channels.bec import Bec
from uep.theory.channels.bsc import Bsc

CHANNELS: dict[str, Channel] = {channel.name: channel for channel in (Bec(), Bsc(), Awgn())}

__all__ = ["CHANNELS", "Channel"]
