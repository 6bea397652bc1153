-- Finding a record by what a file calls it.

-- Whether a stored name is exactly a word, which is NFC. Other programs may store it decomposed.
create function accession.is_exactly(stored text, word text) returns boolean
language sql immutable as $$
    select stored = word collate "C" or normalize(stored) = word collate "C"
$$;

create function accession.as_uuid(value text) returns uuid
language sql immutable as $$
    select case when octet_length(value) = 36 and value ~* '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$'
                then value::uuid end
$$;

-- The record that a REF names: a source_ref, or else an id.
create function accession.find(relation text, ref text) returns uuid
language plpgsql stable strict set enable_seqscan = off as $$
#variable_conflict use_variable
declare
    found_id uuid;
begin
    case relation
        when 'tags' then select id into found_id from tags where source_ref = ref;
        when 'persons' then select id into found_id from persons where source_ref = ref;
        when 'documents' then select id into found_id from documents where source_ref = ref;
        when 'journeys' then select id into found_id from journeys where source_ref = ref;
    end case;
    if found_id is null and octet_length(ref) = 36 then
        return accession.record(relation, accession.as_uuid(ref)) ->> 'id';
    end if;
    return found_id;
end $$;

-- The one letter or person that was imported under another spelling of a number, such as 007 for 7.
create function accession.respelt(of_relation text, ref text) returns uuid
language plpgsql stable strict set enable_seqscan = off as $$
declare
    ids uuid[];
begin
    if ref !~ '^[0-9.,]+$' or accession.former_id(of_relation, ref) is not null then
        return null;
    end if;
    execute format('select array(select id from %1$s where is_current and key = $1
                                 union all
                                 select id from %1$s where is_current and accession.is_odd_key(key)
                                   and accession.key_family(key) = $1 and strpos(key, ''~'') = 0)',
                   'accession.base_' || of_relation)
    into ids using accession.key_family(ref);
    return accession.record(of_relation, accession.the_one(ids)) ->> 'id';
end $$;

-- The document that another kind's row names, following merges.
create function accession.document_by_ref(ref text) returns uuid
language sql stable as $$
    select coalesce(accession.find('documents', ref), (accession.merged_into(ref)).survivor_id,
                    accession.respelt('documents', ref))
$$;

-- A record as it stands now, or null when it is gone.
create function accession.record(relation text, record_id uuid) returns jsonb
language plpgsql stable strict set enable_seqscan = off as $$
#variable_conflict use_variable
begin
    case relation
        when 'tags' then return (select to_jsonb(r.*) from tags r where id = record_id);
        when 'persons' then return (select to_jsonb(r.*) from persons r where id = record_id);
        when 'documents' then return (select to_jsonb(r.*) from documents r where id = record_id);
        when 'transcription_blocks' then return (select to_jsonb(r.*) from transcription_blocks r where id = record_id);
        when 'journeys' then return (select to_jsonb(r.*) from journeys r where id = record_id);
        when 'journey_items' then return (select to_jsonb(r.*) from journey_items r where id = record_id);
        else return null;
    end case;
end $$;

-- A person, the survivor of their merge, or null when they were deleted.
create function accession.living_person(person_id uuid) returns uuid
language plpgsql stable strict set enable_seqscan = off as $$
#variable_conflict use_variable
begin
    perform from persons where id = person_id;
    if found then
        return person_id;
    end if;
    return (select p.id from accession.merged_persons m join persons p on p.id = m.survivor_id where m.id = person_id);
end $$;

-- The person that a row's id means, following merges.
create function accession.person_by_ref(ref text) returns uuid
language plpgsql stable strict as $$
declare
    found_id uuid := accession.find('persons', ref);
begin
    if found_id is not null then
        return found_id;
    end if;
    return coalesce((select accession.living_person(id) from accession.merged_persons
                     where source_ref = ref or id = accession.as_uuid(ref)
                     order by 1 limit 1),
                    accession.respelt('persons', ref));
end $$;

-- Whether a row's id names nobody, not even a person who has been deleted since.
create function accession.is_stranger(ref text) returns boolean
language sql stable as $$
    select accession.person_by_ref(ref) is null and accession.former_id('persons', ref) is null
$$;
