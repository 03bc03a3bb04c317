"""Every text of the window goes through `_`, so that a gettext catalogue can translate it."""

import gettext

from exmor.controllers.settings import user_folder

_ = gettext.translation("exmor", user_folder() / "locale", fallback=True).gettext

__all__ = ["_"]
