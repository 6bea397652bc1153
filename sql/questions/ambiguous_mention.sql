-- A renamed person has a namesake in the same block, so "@Name" was left as it is. "found" is that
-- name, and "detail" says who was renamed.

create procedure accession.ask_ambiguous_mentions()
language sql as $$
    insert into new_questions (kind, relation, record_id, field, topic, found, detail, candidates)
    select 'ambiguous_mention', 'transcription_blocks', block_id, 'text', person_id, name,
           jsonb_build_object('person_id', person_id, 'new_name', new_name), namesakes
    from block_mentions where new_name is not null and cardinality(namesakes) > 1;
$$;

create function accession.ambiguous_mention_holds(q accession.questions, block jsonb) returns boolean
language sql stable as $$
    select exists (select from transcription_block_mentioned_persons m
                   where m.block_id = q.record_id and m.person_id = (q.detail ->> 'person_id')::uuid
                     and coalesce(m.display_name, q.found) = q.found)
$$;

-- The renamed person's present name.
create function accession.new_name_in(q accession.questions) returns text
language sql stable as $$
    select coalesce((select accession.full_name(first_name, last_name) from persons
                     where id = (q.detail ->> 'person_id')::uuid), q.detail ->> 'new_name')
$$;

create function accession.ambiguous_mention_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(accession._('"@%s" stands for several people here, one of whom is now "%s".'), q.found,
               accession.new_name_in(q)),
        accession._('Answer "take" to rewrite every such mention, or "keep".'), '{keep, take}',
        candidates => accession.describe_persons(q.candidates))
$$;

create procedure accession.answer_ambiguous_mention(options accession.import_options)
language sql as $$
    select accession.update_rows('transcription_blocks', array(
        select jsonb_build_object('id', b.id, 'text', accession.rewrite_mentions(
                   b.text, array_agg((q).found), array_agg(accession.new_name_in(q))))
        from given_answers a join transcription_blocks b on b.id = (q).record_id
        where (q).kind = 'ambiguous_mention' and a.word = 'take'
        group by b.id));

    select accession.update_rows('transcription_block_mentioned_persons', array(
        select jsonb_build_object('block_id', (q).record_id, 'person_id', (q).detail -> 'person_id',
                                  'display_name', accession.new_name_in(q))
        from given_answers where (q).kind = 'ambiguous_mention' and word = 'take'));
$$;
