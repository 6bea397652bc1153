-- What may answer a question.

-- 'person', 'tag' or 'date'; null for a question that only a word answers.
create function accession.answer_type(q accession.questions) returns text
language sql immutable as $$
    select case when q.kind in ('ambiguous_sender', 'ambiguous_receiver', 'unknown_sender', 'doubtful_name') then 'person'
                when q.kind = 'unreadable_date' then 'date'
                when q.kind = 'several_parents' then 'tag' end
$$;

-- The words to offer. "keep" and "ignore" close any question and change nothing.
create function accession.answer_words(q accession.questions) returns text[]
language sql immutable as $$
    select case when q.kind in ('edit_conflict', 'missing_from_source', 'ambiguous_mention') then '{keep, take}'
                when q.kind = 'possible_duplicate_person' then '{merge, keep}'
                when accession.answer_type(q) in ('person', 'date') then '{ignore}'
                else '{keep}' end::text[]
$$;

-- Whom or what an answer names: by an id, by the id in a candidate's brackets, or by a name.
-- Unlike a catalogue's word, it never creates anything and never picks among several.
create function accession.answer_targets(type text, answer text) returns uuid[]
language sql stable as $$
    select case type
        when 'person' then coalesce(
            nullif(array[coalesce(accession.person_by_ref(answer), accession.person_by_ref(bracketed))], '{null}'),
            nullif(array(select id from persons where accession.fold(alias) = accession.fold(answer)), '{}'),
            accession.senders_named(regexp_replace(answer, '^([^,]+), *([^,]+)$', '\2 \1'), null, answer))
        when 'tag' then coalesce(
            nullif(array[coalesce(accession.find('tags', answer), accession.find('tags', bracketed))], '{null}'),
            array(select id from tags where accession.fold(name) = accession.fold(answer) and name = answer))
    end
    from substring(answer from '^.* \[(.*)\]$') bracketed
$$;

-- Whether a tag is another, or lies below it.
create function accession.is_below(tag_id uuid, ancestor_id uuid) returns boolean
language sql stable as $$
    with recursive above (id) as (
        select tag_id union select parent_id from tags join above using (id))
    select ancestor_id in (select id from above where id is not null)
$$;

-- Goes into the review sheet and comes back with the answer. It shows a sheet to be another
-- archive's, or to be older than an edit that "take" would overwrite.
create function accession.check_of(q accession.questions) returns text
language sql stable as $$
    select 'q' || left(md5(concat(q.kind, q.record_id, q.topic, case when q.kind = 'edit_conflict'
               then accession.side_of(q, accession.flat(accession.record(q.relation, q.record_id))) end)), 8)
$$;

-- A row of a report's query as JSON wants it: a question's lists are arrays.
create function accession.for_programs(report_row jsonb) returns jsonb
language sql stable as $$
    select report_row || case when report_row ? 'choices' then jsonb_build_object(
        'candidates', string_to_array(report_row ->> 'candidates', E'\n'),
        'choices', string_to_array(report_row ->> 'choices', E'\n')) else '{}' end
$$;
