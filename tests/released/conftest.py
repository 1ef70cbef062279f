import pytest

from tests.released.losses import RELEASES


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param
