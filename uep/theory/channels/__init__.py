"""The channels. Each is one module with a subclass of `Channel`, listed here."""

from uep.theory.channels.awgn import Awgn
from uep.theory.channels.base import Channel
from uep.theory.channels.bec import Bec
from uep.theory.channels.bsc import Bsc
from uep.theory.channels.flash import MOST_READS, Flash

_ALL = (Bec(), Bsc(), Awgn(), *map(Flash, range(1, MOST_READS + 1)))
CHANNELS: dict[str, Channel] = {channel.key: channel for channel in _ALL}
"""By the keys that stand for them inside the package."""
NAMES = tuple(dict.fromkeys(channel.name for channel in _ALL))
"""As users write them."""

__all__ = ["CHANNELS", "NAMES", "Channel"]
