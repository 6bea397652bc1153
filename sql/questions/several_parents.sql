-- A concept has several parents, which are the candidates. It was put under the first.

-- For "staged_tags", once they are merged.
create procedure accession.ask_several_parents()
language sql as $$
    insert into new_questions (kind, relation, record_id, field, topic, found, candidates, line)
    select 'several_parents', 'tags', t.id, 'parent_id', md5(s.parents::text), t.name,
           array(select accession.find('tags', ref) from unnest(s.parents) ref), s.line
    from staged_tags s, lateral (select * from tags where id = coalesce(s.id, s.new_id) offset 0) t
    where cardinality(s.parents) > 1;
$$;

create function accession.several_parents_holds(q accession.questions, tag jsonb) returns boolean
language sql stable as $$
    select tag ->> 'parent_id' = q.candidates[1]::text
$$;

create function accession.several_parents_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(accession._('The tag "%s" has %s parents, and was put under the first.'), q.found, cardinality(q.candidates)),
        accession._('Answer with one of the candidates, or "keep".'), '{keep}', 'tag',
        array(select (select format('%s [%s]', name, coalesce(source_ref, id::text)) from tags where tags.id = c.id)
              from unnest(q.candidates) c (id)))
$$;

-- Whether a tag is another, or lies below it.
create function accession.is_below(tag_id uuid, ancestor_id uuid) returns boolean
language sql stable as $$
    with recursive above (id) as (
        select tag_id union select tags.parent_id from tags join above using (id))
    select ancestor_id in (select id from above where id is not null)
$$;

create procedure accession.answer_several_parents(options accession.import_options)
language sql as $$
    with circular as (
        delete from given_answers
        where (q).kind = 'several_parents' and type = 'tag' and accession.is_below(targets[1], (q).record_id)
        returning *)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format(accession._('"%s" lies below this tag, and cannot be its parent'), answer) from circular;

    select accession.set_fields(array_agg(q), array_agg(jsonb_build_object('parent_id', targets[1])))
    from given_answers where (q).kind = 'several_parents' and type = 'tag';
$$;
