"""Puts a result into the open workbook."""

from pathlib import Path

from elsp_xl.excel.watcher import Watcher
from elsp_xl.language.messages import tr
from elsp_xl.model.errors import InputError
from elsp_xl.reading.workbook import Reading
from elsp_xl.report.outcome import Outcome
from elsp_xl.workbook.file.saving import save_run_list
from elsp_xl.workbook.live import native
from elsp_xl.workbook.live.book import LiveBook


def show_outcome(book: LiveBook, watcher: Watcher, reading: Reading, outcome: Outcome) -> str:
    """Write its pages, and its run lists beside the workbook. Returns the text for Status."""
    dated = watcher.run(lambda _: outcome.run_lists)  # from today's stock, it takes seconds
    watcher.say(tr("Writing the results"))
    messages = [outcome.status or "", *book.write(outcome.pages(reading))]
    path = (native.folder_of(book.book) or Path.home()) / book.book.name
    try:
        saved = [save_run_list(one, path.with_stem(path.stem + tag)) for tag, one in dated.items()]
        messages += [tr("The run list is also in {file}.", file=file) for file in saved]
    except InputError as error:
        messages.append(str(error))
    return " ".join(messages)
