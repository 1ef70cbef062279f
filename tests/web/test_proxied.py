"""The page behind nginx, which serves a sub-path and drops the port from `Host`."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.service.nginx import free_port, nginx
from tests.web.calculator import FRANK_3, QUARTER
from tests.web.chromium import Service


@pytest.mark.slow
def test_the_page_computes_on_the_server_and_then_offline(visit, engine, tmp_path):
    port, requested = free_port(), []
    flags = ("--workers", "1", "--token", "secret", "--allow-host", f"127.0.0.1:{port}")
    calculator = visit("about:blank", alone=True)
    page = calculator.page
    page.context.on("request", lambda request: requested.append(request.url))
    with Service(*flags) as service, nginx(tmp_path, port, urlsplit(service.url).port) as url:
        page.goto(f"{url}#token=secret")
        calculator.expect_distance(FRANK_3)
        calculator.expect_engine("Server")
        expect(calculator["#curl"]).to_contain_text(f"{url}rpc")
        expect(calculator["#offline"]).to_have_text("Ready offline")
    page.reload()
    calculator.compute(QUARTER)
    calculator.expect_distance("0.25")
    calculator.expect_engine("Browser")
    assert [each for each in requested if not each.startswith(url)] == []
