from ...presenting.words import Words


class PageWords(Words):
    pass
