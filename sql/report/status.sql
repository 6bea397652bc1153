-- The archive's totals, as name and number.
select * from (values
    ('documents', (select count(*) from documents)),
    ('documents_complete', (select count(*) from documents where metadata_complete)),
    ('documents_with_scan', (select count(*) from documents where file_hash is not null)),
    ('scans', (select count(*) from document_scans)),
    ('persons', (select count(*) from persons)),
    ('persons_provisional', (select count(*) from persons where provisional)),
    ('tags', (select count(*) from tags)),
    ('transcription_blocks', (select count(*) from transcription_blocks)),
    ('journeys', (select count(*) from journeys)),
    ('imports', (select count(*) from accession.imports)),
    ('imports_refused', (select count(*) from accession.imports where outcome = 'refused')),
    ('open_questions', (select count(*) from accession.open_causes()))) total
