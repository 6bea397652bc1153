-- A scan has the name of a document that has another scan, which is the candidate.

create procedure accession.ask_about_taken_scan_names()
language sql as $$
    insert into new_questions (kind, relation, record_id, field, found, candidates)
    select 'scan_name_taken', 'documents', new_id, 'source_ref', key, array[accession.find('documents', key)]
    from staged_scans where new_id is not null and not has_own_name;
$$;

create function accession.scan_name_taken_holds(q accession.questions, document jsonb) returns boolean
language sql stable as $$
    select document ->> 'source_ref' is null
$$;

create function accession.scan_name_taken_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format('The document "%s" already has another scan, so this one became a new document.', q.found),
        'Answer "keep", or give it a shelf mark of its own.', '{keep}',
        candidates => array[accession.label('documents', q.candidates[1])])
$$;
