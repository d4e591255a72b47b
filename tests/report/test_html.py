import jinja2
import pytest
from browser import open_page

from steelpier.report._html import render_page


def test_a_name_that_is_not_given_is_an_error():
    with pytest.raises(jinja2.UndefinedError):
        render_page("base.html")


def test_the_page_stands_alone_and_keeps_text_as_text(tmp_path):
    title = "<b>橋脚</b> & {{ P1 }}"
    path = tmp_path / "橋脚 1.html"
    path.write_text(render_page("base.html", title=title, lang="ja"), encoding="utf-8")
    with open_page(path) as visit:
        assert visit.page.inner_text("h1") == title
        assert visit.page.get_attribute("html", "lang") == "ja"
        assert (visit.errors, visit.requests) == ([], [])
        assert visit.pdf(tmp_path / "page.pdf").read_bytes().startswith(b"%PDF")
        assert visit.screenshot(tmp_path / "page.png").read_bytes().startswith(b"\x89PNG")


def test_the_browser_notices_a_page_that_needs_another_file(tmp_path):
    path = tmp_path / "page.html"
    path.write_text('<img src="absent.png"><script>console.error("broken")</script>', encoding="utf-8")
    with open_page(path) as visit:
        assert visit.requests == [(tmp_path / "absent.png").as_uri()]
        assert "broken" in visit.errors
