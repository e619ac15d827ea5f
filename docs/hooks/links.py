"""MkDocs hooks for links, so that a page means the same on the site as in the repository."""

import logging
import re
from pathlib import Path

from markdown import Extension
from markdown.inlinepatterns import SimpleTextInlineProcessor
from mkdocs.plugins import event_priority
from mkdocs_autorefs import AutorefsInlineProcessor

log = logging.getLogger("mkdocs.hooks.links")

LINK_UPWARDS = re.compile(r"\[(?P<text>[^\]]+)\]\((?P<target>\.\./[^)#\s]*)(#[^)\s]*)?\)")
TARGET_WITH_SPACES = r'(\[[^\]]*\]\([^)"]* [^)"]*\))'


class PlainBrackets(Extension):
    """Keeps formulas as text, as GitHub does.

    mkdocstrings would take `H[i][j]` for a link to the object `j`, and Python-Markdown would take
    `[cos, sin](2 pi f)` for a link to a file.
    """

    def extendMarkdown(self, md):
        md.inlinePatterns.deregister(AutorefsInlineProcessor.name)
        as_text = SimpleTextInlineProcessor(TARGET_WITH_SPACES)
        md.inlinePatterns.register(as_text, "formula", priority=165)  # links come later, at 160


@event_priority(-100)  # after mkdocstrings has added its extensions
def on_config(config):
    config.markdown_extensions.append(PlainBrackets())


def on_page_markdown(markdown, page, config, files):
    """Show a link that leaves docs/ as its path, since the site holds no other folder."""
    docs = Path(config.docs_dir).resolve()
    folder = Path(page.file.abs_src_path).parent

    def show_path(link):
        target = (folder / link["target"]).resolve()
        if target.is_relative_to(docs):
            return link[0]
        if not target.exists() or not target.is_relative_to(docs.parent):
            log.warning("%s links to %s, which does not exist", page.file.src_uri, link["target"])
            return link["text"]
        path = target.relative_to(docs.parent).as_posix()
        if link["text"].strip("`/") == path:
            return f"`{path}`"
        return f"{link['text']} (`{path}`)"

    return LINK_UPWARDS.sub(show_path, markdown)
