from .model import ContactMember as Member  # noqa: E402,F401 TEMPORARY
from .model import ContactModel as Figure  # noqa: E402,F401 TEMPORARY
from .model import colours_of as colours_of  # noqa: E402,F401 TEMPORARY
